# One test program for each code folder, from the folder of the same name here.
find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
include(GoogleTest)

option(CROWDCHECK_FUZZ "Link crowdcheck_fuzz with libFuzzer, which needs Clang" OFF)

add_custom_target(unit_tests)
foreach(folder base logic checker simulator models planner io report app training)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(sources AND TARGET crowdcheck_${folder})
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE crowdcheck_${folder} GTest::gmock GTest::gtest_main ${RAPIDCHECK})
    target_compile_definitions(${folder}_tests PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
    # Much of a test's build time would go into optimising GoogleTest's macros.
    target_compile_options(${folder}_tests PRIVATE -Og)
    add_dependencies(unit_tests ${folder}_tests)
    gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST)
  endif()
endforeach()

# The fuzzer's inputs are replayed among the tests of io/. Without libFuzzer, its entry is only made known to the linters.
target_sources(io_tests PRIVATE fuzz/targets.cc fuzz/replay_test.cc)
add_executable(crowdcheck_fuzz EXCLUDE_FROM_ALL fuzz/targets.cc fuzz/entry.cc)
target_link_libraries(crowdcheck_fuzz PRIVATE crowdcheck_io)
if(CROWDCHECK_FUZZ)
  target_link_options(crowdcheck_fuzz PRIVATE -fsanitize=fuzzer)
endif()

# It sees what a consumer sees. The sanitizer build leaves it out, since it would have to compile cli/ for it.
if(NOT CROWDCHECK_SANITIZE)
  file(GLOB sources CONFIGURE_DEPENDS api/*.cc)
  add_executable(api_tests ${sources})
  target_link_libraries(api_tests PRIVATE crowdcheck::crowdcheck GTest::gmock GTest::gtest_main)
  target_compile_definitions(api_tests PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
  target_compile_options(api_tests PRIVATE -Og -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CROWDCHECK_WERROR}>:-Werror>)
  gtest_discover_tests(api_tests TEST_PREFIX api. DISCOVERY_MODE PRE_TEST)
  # Built by the tests of the installation. Here it is only made known to the linters.
  add_executable(consumer EXCLUDE_FROM_ALL install/consumer/main.cc)
  target_link_libraries(consumer PRIVATE crowdcheck::crowdcheck)
endif()

# The sanitizers would add nothing to the manual's recipe but the cost of compiling the observables a second time.
if(NOT CROWDCHECK_SANITIZE)
  add_subdirectory(recipes/observable)
endif()

# Each Python file is one test. Those under cli/ drive the built program as a user would.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.py)
if(NOT CROWDCHECK_PYTHON)
  list(FILTER scripts EXCLUDE REGEX "^python/|^install/pip")
endif()
if(NOT CROWDCHECK_INSTALL)
  list(FILTER scripts EXCLUDE REGEX "^install/")
endif()
foreach(script ${scripts})
  string(REGEX REPLACE "(.*)/(.*)_test.py" "\\1.\\2" name ${script})
  add_test(NAME ${name} COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} --verbose)
  set_tests_properties(${name} PROPERTIES LABELS python ENVIRONMENT CROWDCHECK=$<TARGET_FILE:crowdcheck>)
endforeach()
