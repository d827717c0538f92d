# Debian's TorchConfig.cmake wants much that a CPU build does not use, so the two libraries are found directly.
find_library(TORCH_CPU_LIBRARY torch_cpu)
find_library(TORCH_C10_LIBRARY c10)
find_path(TORCH_INCLUDE_DIR ATen/ATen.h)
if(NOT (TORCH_CPU_LIBRARY AND TORCH_C10_LIBRARY AND TORCH_INCLUDE_DIR))
  message(STATUS "There is no LibTorch here, so crowdcheck-train is left out")
  return()
endif()

crowdcheck_library(training PUBLIC crowdcheck_models ${TORCH_CPU_LIBRARY} ${TORCH_C10_LIBRARY})
target_include_directories(crowdcheck_training SYSTEM PUBLIC
  ${TORCH_INCLUDE_DIR} ${TORCH_INCLUDE_DIR}/torch/csrc/api/include)
