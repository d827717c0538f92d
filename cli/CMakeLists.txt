find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(crowdcheck ${sources})
target_link_libraries(crowdcheck PRIVATE crowdcheck_io CLI11::CLI11)
target_compile_definitions(crowdcheck PRIVATE CROWDCHECK_VERSION="${PROJECT_VERSION}")
set_target_properties(crowdcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
