# crowdcheck_python_test(NAME FILE [CLASS...]) makes one CTest test of a file of Python tests, or of some of its classes.
# CTest reports it as skipped if any of its cases was skipped and none failed.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)

function(crowdcheck_python_test name file)
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../tests/run_unittest.py ${file} ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS python SKIP_RETURN_CODE 77)
endfunction()
