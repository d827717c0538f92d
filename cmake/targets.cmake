# Sets how every target of the project is compiled, and defines the function that declares a folder's library.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
# The same objects go into the programs, the shared library and the Python module. Hidden symbols can be inlined and
# called directly there too, and only what include/ marks is exported.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

add_library(crowdcheck_flags INTERFACE)
target_include_directories(crowdcheck_flags INTERFACE ${PROJECT_SOURCE_DIR})
# Without fused multiply-adds, a sum rounds the same wherever it is inlined, which exact replay relies on.
target_compile_options(crowdcheck_flags INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CROWDCHECK_WERROR}>:-Werror> -ffp-contract=off -fno-math-errno)
# A build with no build type is optimised too, since the kernels are very slow otherwise.
target_compile_options(crowdcheck_flags INTERFACE "$<$<CONFIG:>:-O2;-DNDEBUG>")
# Highway's other x86 targets would add build time and nothing that the kernels use.
target_compile_definitions(crowdcheck_flags INTERFACE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL)")
include(${CMAKE_CURRENT_LIST_DIR}/sanitizers.cmake)
target_link_libraries(crowdcheck_flags INTERFACE crowdcheck_sanitizers)

# crowdcheck_library(logic PUBLIC crowdcheck_base PRIVATE Boost::headers) makes crowdcheck_logic from this folder.
function(crowdcheck_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(crowdcheck_${name} STATIC ${sources})
  target_link_libraries(crowdcheck_${name} PUBLIC crowdcheck_flags ${ARGN})
endfunction()

# Builds the files that match `pattern` into a folder's library. The function `getter`, which `header` declares in that
# folder's namespace, then returns their texts by the part of their paths that `key` names, STEM or FILENAME.
function(crowdcheck_embed_texts folder getter header key pattern)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
  # The list is part of the command, so removing a file embeds the rest again.
  list(JOIN files "|" files_argument)
  set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_texts.cmake)
  add_custom_command(
    OUTPUT ${getter}.cc
    COMMAND ${CMAKE_COMMAND} -DFILES=${files_argument} -DKEY=${key} -DHEADER=${header} -DFUNCTION=${folder}::${getter}
      -DOUTPUT=${getter}.cc -P ${embed}
    DEPENDS ${files} ${embed}
    COMMENT "Embedding ${pattern}"
    VERBATIM)
  # A target with a generated source waits for all that it links before it compiles anything, so this one is apart.
  add_library(crowdcheck_${getter} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${getter}.cc)
  target_link_libraries(crowdcheck_${getter} PRIVATE crowdcheck_flags)
  target_link_libraries(crowdcheck_${folder} PRIVATE crowdcheck_${getter})
endfunction()
