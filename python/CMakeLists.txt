# The Python package's compiled part. pip builds it through build_backend.py, which names the interpreter.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
Python_add_library(crowdcheck_python MODULE WITH_SOABI ${sources})
target_link_libraries(crowdcheck_python PRIVATE crowdcheck_options pybind11::headers nlohmann_json::nlohmann_json)
target_link_options(crowdcheck_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--strip-all)
set(package ${CMAKE_CURRENT_BINARY_DIR}/crowdcheck)
set_target_properties(crowdcheck_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})

# With these links beside the module, this folder of the build can go on PYTHONPATH.
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS crowdcheck/*.py crowdcheck/*.pyi crowdcheck/py.typed)
foreach(path IN LISTS files)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
