find_package(Boost REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
crowdcheck_library(io PUBLIC crowdcheck_planner PRIVATE yaml-cpp pugixml::pugixml nlohmann_json::nlohmann_json
  SQLite::SQLite3 Boost::headers ${STB_LIBRARY})

# Builds files in, as the texts that `getter` gives. The list is part of the command, so removing a file embeds the rest
# again.
function(crowdcheck_embed getter header key pattern)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
  list(JOIN files "|" files_argument)
  set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_texts.cmake)
  add_custom_command(
    OUTPUT ${getter}.cc
    COMMAND ${CMAKE_COMMAND} -DFILES=${files_argument} -DKEY=${key} -DHEADER=${header} -DFUNCTION=${getter}
      -DOUTPUT=${getter}.cc -P ${embed}
    DEPENDS ${files} ${embed}
    COMMENT "Embedding ${pattern}"
    VERBATIM)
endfunction()
crowdcheck_embed(library_texts io/library.h STEM properties/*.bltl)
crowdcheck_embed(page_sources io/html/sources.h FILENAME io/html/page/[a-z]*)

# A target with a generated source waits for all that it links before it compiles anything, so this one is apart.
add_library(crowdcheck_properties OBJECT ${CMAKE_CURRENT_BINARY_DIR}/library_texts.cc
  ${CMAKE_CURRENT_BINARY_DIR}/page_sources.cc)
target_link_libraries(crowdcheck_properties PRIVATE crowdcheck_flags)
target_link_libraries(crowdcheck_io PRIVATE crowdcheck_properties)
