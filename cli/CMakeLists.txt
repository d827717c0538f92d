find_package(CLI11 REQUIRED)

# All but main(), compiled once for both programs.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cc)
add_library(crowdcheck_cli STATIC ${sources})
target_link_libraries(crowdcheck_cli PUBLIC crowdcheck_io PRIVATE CLI11::CLI11)
target_compile_definitions(crowdcheck_cli PUBLIC CROWDCHECK_VERSION="${PROJECT_VERSION}")

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_executable(crowdcheck main.cc)
target_link_libraries(crowdcheck PRIVATE crowdcheck_cli)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*.cc)
  add_executable(crowdcheck-mpi ${mpi_sources})
  target_link_libraries(crowdcheck-mpi PRIVATE crowdcheck_cli MPI::MPI_CXX)
else()
  message(STATUS "There is no MPI here, so crowdcheck-mpi is left out")
endif()
