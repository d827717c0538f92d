# One program, crowdcheck_bench, from every source here.
find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
if(sources)
  add_executable(crowdcheck_bench ${sources})
  target_link_libraries(crowdcheck_bench PRIVATE crowdcheck_io benchmark::benchmark_main)
  target_compile_definitions(crowdcheck_bench PRIVATE CROWDCHECK_SOURCE="${PROJECT_SOURCE_DIR}")
endif()
