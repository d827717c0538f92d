# Each code folder has one GoogleTest program, made from the folder of the same name here. Each Python file is one test.
find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
include(GoogleTest)
include(${PROJECT_SOURCE_DIR}/cmake/python_tests.cmake)

option(CROWDCHECK_FUZZ "Link crowdcheck_fuzz with libFuzzer, which needs Clang" OFF)

# Makes FOLDER_tests from the sources under a folder, and links it with the libraries that follow.
function(crowdcheck_test_program folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${folder}_tests PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
  # Much of a test's build time would go into optimising GoogleTest's macros.
  target_compile_options(${folder}_tests PRIVATE -Og)
  add_dependencies(unit_tests ${folder}_tests)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

add_custom_target(unit_tests)
foreach(folder base logic checker simulator models planner io report app options training)
  if(TARGET crowdcheck_${folder})
    crowdcheck_test_program(${folder} crowdcheck_${folder} ${RAPIDCHECK})
  endif()
endforeach()

# These tests see only what a consumer sees, so they take neither the project's include path nor its flags.
crowdcheck_test_program(api crowdcheck::crowdcheck crowdcheck_sanitizers)
target_compile_options(api_tests PRIVATE -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CROWDCHECK_WERROR}>:-Werror>)
# The tests of the installation build this program. Here it is only made known to the linters.
add_executable(consumer EXCLUDE_FROM_ALL install/consumer/main.cc)
target_link_libraries(consumer PRIVATE crowdcheck::crowdcheck)

# The fuzzer's stored inputs are replayed among the tests of io/. Without libFuzzer, crowdcheck_fuzz cannot be linked,
# and is only made known to the linters.
target_sources(io_tests PRIVATE fuzz/targets.cc fuzz/replay_test.cc)
target_link_libraries(io_tests PRIVATE crowdcheck_report)
add_executable(crowdcheck_fuzz EXCLUDE_FROM_ALL fuzz/targets.cc fuzz/entry.cc)
target_link_libraries(crowdcheck_fuzz PRIVATE crowdcheck_report)
if(CROWDCHECK_FUZZ)
  target_link_options(crowdcheck_fuzz PRIVATE -fsanitize=fuzzer)
endif()

add_subdirectory(thread_sanitizer)

# The sanitizers would add nothing to the manual's recipes but the cost of compiling their examples.
if(NOT CROWDCHECK_SANITIZE)
  add_subdirectory(recipes/force_law)
  add_subdirectory(recipes/observable)
endif()

# The Python tests under cli/ drive the built program as a user would.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
if(NOT CROWDCHECK_PYTHON)
  list(FILTER scripts EXCLUDE REGEX "^python/|^install/pip")
endif()
if(NOT CROWDCHECK_INSTALL)
  list(FILTER scripts EXCLUDE REGEX "^install/")
endif()
if(CROWDCHECK_SANITIZE)
  # endurance and limits measure or cap the memory, which ASan multiplies. mpi needs a program that this build lacks.
  # page tests the browser's side of what report tests. The others spend minutes simulating, in code that the unit
  # tests cover.
  set(unsanitized endurance limits mpi page cameras manual potential replay splitting venue)
  list(JOIN unsanitized "|" unsanitized)
  list(FILTER scripts EXCLUDE REGEX "^scripts/|^cli/(${unsanitized})_test")
  # Of these files only some classes run. The others are slow, need the trainer, or preload a library before ASan.
  set(classes_of_cli.anomalies BuiltInDetector)
  set(classes_of_cli.evaluate Evaluate)
  set(classes_of_cli.faults FullDisk)
  set(classes_of_cli.stored StoredFiles)
  set(classes_of_cli.train WithoutTorch)
endif()
foreach(script IN LISTS scripts)
  string(REPLACE "_test.py" "" name ${script})
  string(REPLACE "/" "." name ${name})
  crowdcheck_python_test(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${classes_of_${name}})
  set(environment CROWDCHECK=$<TARGET_FILE:crowdcheck>)
  if(CROWDCHECK_SANITIZE)
    crowdcheck_add_sanitizer_environment(environment ${name})
  endif()
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
