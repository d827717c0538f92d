# Most of the time of a build goes into the same headers, so it is quicker to compile several sources as one. The
# sanitizer build does that with each whole folder.
if(NOT CROWDCHECK_SANITIZE)
  foreach(folder checker models planner io cli api)
    set_target_properties(crowdcheck_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  endforeach()
endif()
# LibTorch's headers are the heaviest of all.
if(TARGET crowdcheck_training)
  set_target_properties(crowdcheck_training PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

# In unrolled vector code, UBSan's check of every pointer multiplies the compile time several times over. ASan still
# checks each access there, and UBSan the arithmetic.
set(kernel_options -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr -fno-sanitize-address-use-after-scope)
# With the fuzzer's counters too, Clang takes over ten minutes for one of them. They read no file.
if(CROWDCHECK_FUZZ)
  set(kernel_options -fno-sanitize=all)
endif()

get_directory_property(folders SUBDIRECTORIES)
foreach(folder ${folders})
  file(GLOB_RECURSE sources ${folder}/*.cc)
  foreach(source ${sources})
    # A Highway source includes itself for each instruction set, and X3's rule tags would pick up others' classes.
    file(STRINGS ${source} loners REGEX "#include.*(hwy/foreach_target.h|boost/spirit)")
    if(loners)
      set_property(SOURCE ${source} DIRECTORY ${folder} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
    if(CROWDCHECK_SANITIZE AND loners MATCHES hwy)
      set_property(SOURCE ${source} DIRECTORY ${folder} APPEND PROPERTY COMPILE_OPTIONS ${kernel_options})
    endif()
  endforeach()
endforeach()
