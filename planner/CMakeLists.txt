find_package(TBB REQUIRED)
crowdcheck_library(planner PUBLIC crowdcheck_models PRIVATE TBB::tbb)
