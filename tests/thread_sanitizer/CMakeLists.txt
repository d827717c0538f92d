# With CROWDCHECK_SANITIZE_THREADS, the checker is compiled against plain_tbb.h, and a planted race tests the sanitizer.
# Without it, planted_race is only made known to the linters.
get_target_property(helpers checker_tests SOURCES)
list(FILTER helpers EXCLUDE REGEX "_test\\.cc$")
add_executable(planted_race EXCLUDE_FROM_ALL planted_race.cc ${helpers})
target_link_libraries(planted_race PRIVATE crowdcheck_checker)

if(CROWDCHECK_SANITIZE_THREADS)
  # A header of TBB that is not listed here would clash with plain_tbb.h, and so not compile.
  foreach(header global_control info parallel_pipeline task_arena)
    file(CONFIGURE OUTPUT tbb/${header}.h CONTENT "#include \"tests/thread_sanitizer/plain_tbb.h\"\n")
  endforeach()
  target_include_directories(crowdcheck_checker BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME checker.planted_race COMMAND planted_race)
  set_tests_properties(checker.planted_race PROPERTIES
    PASS_REGULAR_EXPRESSION "SUMMARY: ThreadSanitizer: data race [^\n]*planted_race.cc")
endif()
