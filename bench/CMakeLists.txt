# One program, crowdcheck_bench, from every source here.
find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
if(sources)
  add_executable(crowdcheck_bench ${sources})
  target_link_libraries(crowdcheck_bench PRIVATE crowdcheck_app benchmark::benchmark_main)
  target_compile_definitions(crowdcheck_bench PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
endif()

# crowdcheck_fit_groups fits the parameters of group inference.
find_package(Eigen3 REQUIRED NO_MODULE)
add_executable(crowdcheck_fit_groups fit/fit_groups.cc fit/logistic.cc fit/labelled_cases.cc)
target_link_libraries(crowdcheck_fit_groups PRIVATE crowdcheck_io Eigen3::Eigen)
target_compile_definitions(crowdcheck_fit_groups PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")

# crowdcheck_field_density compares the density maps of `kind: field` with those of held-out tracks.
add_executable(crowdcheck_field_density field/field_density.cc)
target_link_libraries(crowdcheck_field_density PRIVATE crowdcheck_io)
target_compile_definitions(crowdcheck_field_density PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")

# crowdcheck_virtual_crowds compares `kind: virtual` with the simulator in a scene.
add_executable(crowdcheck_virtual_crowds learned/virtual_crowds.cc)
target_link_libraries(crowdcheck_virtual_crowds PRIVATE crowdcheck_io)

# crowdcheck_anomaly_study measures the detector of unfamiliar behaviour beside its baselines.
if(TARGET crowdcheck_training)
  find_package(ZLIB REQUIRED)
  add_executable(crowdcheck_anomaly_study anomaly/study.cc anomaly/fashion.cc anomaly/tracks.cc anomaly/scorers.cc)
  target_link_libraries(crowdcheck_anomaly_study PRIVATE crowdcheck_io crowdcheck_training ZLIB::ZLIB)
  target_compile_definitions(crowdcheck_anomaly_study PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
endif()
