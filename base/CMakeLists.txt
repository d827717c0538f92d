find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
crowdcheck_library(base PUBLIC fmt::fmt hwy::hwy)
