find_package(Boost REQUIRED)
crowdcheck_library(logic PUBLIC crowdcheck_base PRIVATE Boost::headers)
# At -O2 alone, GCC leaves the loops over rows of lane masks scalar.
set_source_files_properties(monitor/state_evaluator.cc monitor/leaf_sampler.cc PROPERTIES COMPILE_OPTIONS -ftree-vectorize)
