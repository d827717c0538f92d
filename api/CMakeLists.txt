# The shared library behind include/. It holds all the folders that it needs and exports none of their names, so a consumer
# needs none of their headers, flags or dependencies.
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(crowdcheck_api SHARED ${sources})
add_library(crowdcheck::crowdcheck ALIAS crowdcheck_api)
target_include_directories(crowdcheck_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(crowdcheck_api PUBLIC cxx_std_17)
target_compile_definitions(crowdcheck_api PRIVATE CROWDCHECK_INSIDE)
target_link_libraries(crowdcheck_api PRIVATE crowdcheck_options nlohmann_json::nlohmann_json)
target_link_options(crowdcheck_api PRIVATE LINKER:--exclude-libs,ALL)
# The public structs grow from one minor release to the next, so each has a library name of its own.
set_target_properties(crowdcheck_api PROPERTIES OUTPUT_NAME crowdcheck EXPORT_NAME crowdcheck
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
