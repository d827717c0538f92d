cmake_minimum_required(VERSION 3.25)
project(crowdcheck VERSION 0.1.0 LANGUAGES CXX)

option(CROWDCHECK_TESTS "Build the tests" OFF)
option(CROWDCHECK_BENCHMARKS "Build the benchmarks" OFF)
option(CROWDCHECK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(cmake/targets.cmake)

foreach(folder base logic checker simulator models planner io cli)
  add_subdirectory(${folder})
endforeach()

if(CROWDCHECK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(CROWDCHECK_BENCHMARKS)
  add_subdirectory(bench)
endif()

if(CROWDCHECK_SANITIZE)
  include(cmake/sanitizer_speed.cmake)
endif()
