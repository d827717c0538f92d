find_package(Boost REQUIRED)
find_package(cereal REQUIRED)
find_package(TBB REQUIRED)
crowdcheck_library(checker PUBLIC crowdcheck_logic cereal::cereal PRIVATE Boost::headers TBB::tbb)
