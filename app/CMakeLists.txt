crowdcheck_library(app PUBLIC crowdcheck_report)
target_compile_definitions(crowdcheck_app PUBLIC CROWDCHECK_VERSION="${PROJECT_VERSION}")
