find_package(Boost REQUIRED)
crowdcheck_library(simulator PUBLIC crowdcheck_base PRIVATE Boost::headers)
