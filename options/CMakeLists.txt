find_package(CLI11 REQUIRED)
crowdcheck_library(options PUBLIC crowdcheck_app PRIVATE CLI11::CLI11)
