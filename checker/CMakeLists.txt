find_package(Boost REQUIRED)
find_package(TBB REQUIRED)
crowdcheck_library(checker PUBLIC crowdcheck_logic PRIVATE Boost::headers TBB::tbb)
