# Lightens the sanitizers in the sources that Highway compiles for each instruction set.

# In unrolled vector code, UBSan's check of every pointer multiplies the compile time several times over. ASan still
# checks each access there, and UBSan the arithmetic.
set(kernel_options -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr -fno-sanitize-address-use-after-scope)
# With the fuzzer's counters too, Clang takes over ten minutes for one kernel. The kernels read no input file.
if(CROWDCHECK_FUZZ)
  set(kernel_options -fno-sanitize=all)
endif()

get_directory_property(folders SUBDIRECTORIES)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources ${folder}/*.cc)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_kernel REGEX "#include.*hwy/foreach_target.h")
    if(is_kernel)
      set_property(SOURCE ${source} DIRECTORY ${folder} APPEND PROPERTY COMPILE_OPTIONS ${kernel_options})
    endif()
  endforeach()
endforeach()
