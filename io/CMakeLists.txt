find_package(yaml-cpp REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)
crowdcheck_library(io PUBLIC crowdcheck_models PRIVATE yaml-cpp pugixml::pugixml nlohmann_json::nlohmann_json)
