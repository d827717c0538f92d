find_package(TBB REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
crowdcheck_library(models PUBLIC crowdcheck_checker crowdcheck_simulator
  PRIVATE TBB::tbb Eigen3::Eigen nlohmann_json::nlohmann_json)

file(GLOB weights CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/weights/*.safetensors)
list(JOIN weights "|" weights_argument)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_weights.cmake)
add_custom_command(
  OUTPUT weight_files.cc
  COMMAND ${CMAKE_COMMAND} -DFILES=${weights_argument} -DOUTPUT=weight_files.cc -P ${embed}
  DEPENDS ${weights} ${embed}
  COMMENT "Embedding the weights"
  VERBATIM)

# A target with a generated source waits for all that it links before it compiles anything, so this one is apart.
add_library(crowdcheck_weights OBJECT ${CMAKE_CURRENT_BINARY_DIR}/weight_files.cc)
target_link_libraries(crowdcheck_weights PRIVATE crowdcheck_flags)
target_link_libraries(crowdcheck_models PRIVATE crowdcheck_weights)
