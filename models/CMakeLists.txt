find_package(TBB REQUIRED)
crowdcheck_library(models PUBLIC crowdcheck_checker crowdcheck_simulator PRIVATE TBB::tbb)
