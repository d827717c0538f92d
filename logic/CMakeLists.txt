find_package(Boost REQUIRED)
crowdcheck_library(logic PUBLIC crowdcheck_base PRIVATE Boost::headers)
