find_package(nlohmann_json REQUIRED)
crowdcheck_library(report PUBLIC crowdcheck_io PRIVATE nlohmann_json::nlohmann_json)

crowdcheck_embed_texts(report page_sources report/html/page_assets.h FILENAME report/html/assets/[a-z]*)
