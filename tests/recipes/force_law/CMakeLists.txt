# Follows docs/guides/adding-a-force-law.md: the page's first code block becomes a law's file, and its second a line of
# the table. Both go into a folder that stands in front of the source tree. Only that file and the table are compiled;
# they are linked with the objects and libraries that the program and the simulator's tests have already.
set(page ${PROJECT_SOURCE_DIR}/docs/guides/adding-a-force-law.md)
set(table ${PROJECT_SOURCE_DIR}/simulator/laws/table.h)
set(overlay ${CMAKE_CURRENT_BINARY_DIR}/overlay)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page} ${table})

file(READ ${page} text)
if(NOT text MATCHES "```cpp\n([^`]*)```.*```cpp\n([^`]*)```")
  message(FATAL_ERROR "${page} must have two blocks of C++: the law's file, and its line of the table")
endif()
set(law_text "${CMAKE_MATCH_1}")
set(table_line "${CMAKE_MATCH_2}")
file(READ ${table} table_text)
set(table_end "  /* A new law goes above this line. */")
string(REPLACE "${table_end}" "${table_line}${table_end}" table_text "${table_text}")
file(CONFIGURE OUTPUT ${overlay}/simulator/laws/example.cc CONTENT "@law_text@" @ONLY)
file(CONFIGURE OUTPUT ${overlay}/simulator/laws/table.h CONTENT "@table_text@" @ONLY)
configure_file(${PROJECT_SOURCE_DIR}/simulator/laws/table.cc ${overlay}/simulator/laws/table.cc COPYONLY)

add_library(example_law OBJECT ${overlay}/simulator/laws/example.cc ${overlay}/simulator/laws/table.cc)
target_include_directories(example_law BEFORE PRIVATE ${overlay})
target_link_libraries(example_law PRIVATE crowdcheck_simulator)

# The linker takes the table from the object file, and so leaves out the one in the simulator's library.
foreach(program crowdcheck simulator_tests)
  add_executable(${program}_with_example_law $<TARGET_OBJECTS:${program}> $<TARGET_OBJECTS:example_law>)
  target_link_libraries(${program}_with_example_law PRIVATE $<TARGET_PROPERTY:${program},LINK_LIBRARIES>)
endforeach()

crowdcheck_python_test(recipes.force_law ${CMAKE_CURRENT_SOURCE_DIR}/force_law_recipe.py)
set(environment
  CROWDCHECK=$<TARGET_FILE:crowdcheck_with_example_law>
  CROWDCHECK_WITHOUT_LAW=$<TARGET_FILE:crowdcheck>
  SIMULATOR_TESTS=$<TARGET_FILE:simulator_tests_with_example_law>
  OVERLAY=${overlay}
  CXX=${CMAKE_CXX_COMPILER}
  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
set_tests_properties(recipes.force_law PROPERTIES ENVIRONMENT "${environment}")
