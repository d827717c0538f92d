find_package(Boost REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)
crowdcheck_library(io PUBLIC crowdcheck_planner PRIVATE yaml-cpp pugixml::pugixml nlohmann_json::nlohmann_json
  SQLite::SQLite3 Boost::headers ${STB_LIBRARY})

crowdcheck_embed_texts(io library_texts io/properties/built_in_library.h STEM properties/*.bltl)
