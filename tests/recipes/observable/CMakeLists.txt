# Follows the manual's recipe for adding an observable. The page's first block of C++ becomes the new file, and its second
# becomes a new line in a copy of the table. Both are written to a folder that comes first on the include path.
set(page ${PROJECT_SOURCE_DIR}/docs/guides/adding-an-observable.md)
set(table models/observables/table-inl.h)
set(overlay ${CMAKE_CURRENT_BINARY_DIR}/overlay)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page} ${PROJECT_SOURCE_DIR}/${table})

file(READ ${page} text)
if(NOT text MATCHES "Save this as `([^`]+)`:\n\n```cpp\n([^`]+)```.*```cpp\n([^`]+)```")
  message(FATAL_ERROR "${page} must give a file's name, its code, and the line for the table")
endif()
set(definition "${CMAKE_MATCH_2}")
set(line "${CMAKE_MATCH_3}")
file(CONFIGURE OUTPUT ${overlay}/${CMAKE_MATCH_1} CONTENT "@definition@" @ONLY)
file(READ ${PROJECT_SOURCE_DIR}/${table} text)
string(REPLACE CROWDCHECK_END_OBSERVABLE_TABLE "${line}CROWDCHECK_END_OBSERVABLE_TABLE" text "${text}")
file(CONFIGURE OUTPUT ${overlay}/${table} CONTENT "@text@" @ONLY)

# Only the source that includes the table is compiled again, and for one instruction set. The linker takes its object in
# place of the library's own, and everything else from the libraries as they are.
add_library(observable_recipe_table OBJECT ${PROJECT_SOURCE_DIR}/models/observables/crowd_observer.cc)
target_include_directories(observable_recipe_table BEFORE PRIVATE ${overlay})
target_link_libraries(observable_recipe_table PRIVATE crowdcheck_models)
target_compile_definitions(observable_recipe_table PRIVATE HWY_COMPILE_ONLY_STATIC)
target_compile_options(observable_recipe_table PRIVATE -Og)
set_target_properties(observable_recipe_table PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(observable_recipe_tests closing_speed_test.cc)
target_link_libraries(observable_recipe_tests PRIVATE observable_recipe_table crowdcheck_planner GTest::gmock
  GTest::gtest_main)
target_compile_options(observable_recipe_tests PRIVATE -Og)
gtest_discover_tests(observable_recipe_tests TEST_PREFIX recipes. DISCOVERY_MODE PRE_TEST)

add_test(NAME recipes.IncompleteObservablesDoNotCompile
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR} -DHWY_COMPILE_ONLY_STATIC -x c++
          ${CMAKE_CURRENT_SOURCE_DIR}/incomplete_definitions-inl.h)
set_tests_properties(recipes.IncompleteObservablesDoNotCompile PROPERTIES ENVIRONMENT LC_ALL=C PASS_REGULAR_EXPRESSION
  "each line of the table must.*must state its name.*must state its range.*must state its caching.*error: [^\n]*'truth'")
