find_package(Boost REQUIRED)
crowdcheck_library(simulator PUBLIC crowdcheck_base PRIVATE Boost::headers)
# tests/recipes/force_law/ replaces this object when it links, so it must hold nothing else.
set_source_files_properties(laws/table.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
