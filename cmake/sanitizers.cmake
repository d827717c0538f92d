# The flags of the sanitizer builds, in the target crowdcheck_sanitizers. In any other build that target is empty.
add_library(crowdcheck_sanitizers INTERFACE)
if(CROWDCHECK_SANITIZE AND CROWDCHECK_SANITIZE_THREADS)
  message(FATAL_ERROR "AddressSanitizer and ThreadSanitizer cannot be used in one build")
elseif(CROWDCHECK_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(crowdcheck_sanitizers INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(crowdcheck_sanitizers INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(crowdcheck_sanitizers INTERFACE ${sanitizers})
elseif(CROWDCHECK_SANITIZE_THREADS)
  target_compile_options(crowdcheck_sanitizers INTERFACE -fsanitize=thread)
  target_link_options(crowdcheck_sanitizers INTERFACE -fsanitize=thread)
endif()

# Leaves some checks out of the sources that Highway compiles for each instruction set. Call it after all the folders
# have been added.
function(crowdcheck_lighten_sanitized_kernels)
  # In unrolled vector code, UBSan's check of every pointer multiplies the compile time several times over. ASan still
  # checks each access there, and UBSan the arithmetic.
  set(options -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr -fno-sanitize-address-use-after-scope)
  # With the fuzzer's counters too, Clang takes over ten minutes for one kernel. The kernels read no input file.
  if(CROWDCHECK_FUZZ)
    set(options -fno-sanitize=all)
  endif()
  get_directory_property(folders SUBDIRECTORIES)
  foreach(folder IN LISTS folders)
    file(GLOB_RECURSE sources ${folder}/*.cc)
    foreach(source IN LISTS sources)
      file(STRINGS ${source} is_kernel REGEX "#include.*hwy/foreach_target.h")
      if(is_kernel)
        set_property(SOURCE ${source} DIRECTORY ${folder} APPEND PROPERTY COMPILE_OPTIONS ${options})
      endif()
    endforeach()
  endforeach()
endfunction()

# Adds to the list in the variable `out` the environment that the Python test `name` needs under ASan and UBSan.
function(crowdcheck_add_sanitizer_environment out name)
  # By default a sanitizer exits with 1, which the tests would take for the verdict that a property fails.
  set(options exitcode=99)
  set(environment ${${out}} UBSAN_OPTIONS=${options}:print_stacktrace=1)
  if(name MATCHES "^python\\.")
    # The interpreter is not instrumented. It has to load ASan first, and with it the C++ library, whose exceptions
    # ASan intercepts. It does not free all its memory at exit, so leaks are not looked for.
    foreach(library asan stdc++)
      execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=lib${library}.so
        OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
      string(APPEND preloaded ":${path}")
    endforeach()
    list(APPEND environment LD_PRELOAD=${preloaded} PYTHONMALLOC=malloc)
    string(APPEND options :detect_leaks=0)
  endif()
  set(${out} ${environment} ASAN_OPTIONS=${options} PARENT_SCOPE)
endfunction()
