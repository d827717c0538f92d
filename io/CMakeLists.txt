find_package(yaml-cpp REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
crowdcheck_library(io PUBLIC crowdcheck_planner PRIVATE yaml-cpp pugixml::pugixml nlohmann_json::nlohmann_json
  ${STB_LIBRARY})

# The property library is built in. The list is part of the command, so removing a file embeds the rest again.
file(GLOB library CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/properties/*.bltl)
list(JOIN library "|" library_argument)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_library.cmake)
add_custom_command(
  OUTPUT library.cc
  COMMAND ${CMAKE_COMMAND} -DFILES=${library_argument} -DOUTPUT=library.cc -P ${embed}
  DEPENDS ${library} ${embed}
  COMMENT "Embedding the property library"
  VERBATIM)
# A target with a generated source waits for all that it links before it compiles anything, so this one is apart.
add_library(crowdcheck_properties OBJECT ${CMAKE_CURRENT_BINARY_DIR}/library.cc)
target_link_libraries(crowdcheck_properties PRIVATE crowdcheck_flags)
target_link_libraries(crowdcheck_io PRIVATE crowdcheck_properties)
