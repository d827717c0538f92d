# Decides which sources may be compiled as one translation unit without changing what any of them means.
#
# In a joined unit, a file's private names are visible to its neighbours. That can be an error, or it can silently pick
# another overload or hide a name. So two files share a unit only if neither looks up a private name of the other, in
# its own text or in a header of the project that the other does not include.
#
# As a script, this prints one unit a line:
#   cmake -DROOT=$PWD -DSOURCES="$PWD/io/a.cc;$PWD/io/b.cc" -DSIZE=16 -P cmake/joined_units.cmake
cmake_policy(VERSION 3.25)
include(${CMAKE_CURRENT_LIST_DIR}/source_names.cmake)

# Reads a file unless it has been read, and keeps its code, the names that it looks up and the project's headers that it
# includes, directly or not, in the global properties `crowdcheck_code:PATH`, `crowdcheck_names:PATH` and
# `crowdcheck_headers:PATH`.
function(crowdcheck_read_source root path)
  get_property(is_read GLOBAL PROPERTY "crowdcheck_code:${path}" SET)
  if(is_read)
    return()
  endif()
  file(READ "${path}" text)
  crowdcheck_strip_literals(code "${text}")
  crowdcheck_unqualified_names(names "${code}")
  set_property(GLOBAL PROPERTY "crowdcheck_code:${path}" "${code}")
  set_property(GLOBAL PROPERTY "crowdcheck_names:${path}" "${names}")
  set_property(GLOBAL APPEND PROPERTY crowdcheck_files_read "${path}")

  set(headers "")
  string(REGEX MATCHALL "#include \"[^\"]+\"" lines "${text}")
  list(TRANSFORM lines REPLACE "#include \"(.*)\"" "\\1")
  foreach(header IN LISTS lines)
    foreach(candidate "${root}/${header}" "${root}/include/${header}")
      if(EXISTS "${candidate}")
        crowdcheck_read_source("${root}" "${candidate}")
        get_property(indirect GLOBAL PROPERTY "crowdcheck_headers:${candidate}")
        list(APPEND headers "${candidate}" ${indirect})
      endif()
    endforeach()
  endforeach()
  list(REMOVE_DUPLICATES headers)
  set_property(GLOBAL PROPERTY "crowdcheck_headers:${path}" "${headers}")
endfunction()

# Sets `out` to the values of the variables PREFIX + NAME for all the `names`. This is much faster than a loop.
function(crowdcheck_look_up out prefix names)
  list(TRANSFORM names PREPEND "@${prefix}")
  list(TRANSFORM names APPEND "@")
  string(CONFIGURE "${names}" values @ONLY)
  set(values ${values})
  list(REMOVE_DUPLICATES values)
  set(${out} "${values}" PARENT_SCOPE)
endfunction()

# Reads source number `n`, and sets in the caller's scope:
#   headers_N    the project's headers that it includes;
#   names_N      the names that it looks up or declares, apart from those of its using-declarations;
#   usings_N     its using-declarations;
#   alone_N      whether it must be compiled alone.
# It also adds N to `owners_NAME` for each of its private names.
function(crowdcheck_index_source root source n)
  crowdcheck_read_source("${root}" "${source}")
  get_property(code GLOBAL PROPERTY "crowdcheck_code:${source}")
  get_property(names GLOBAL PROPERTY "crowdcheck_names:${source}")
  get_property(headers GLOBAL PROPERTY "crowdcheck_headers:${source}")
  crowdcheck_read_declarations(own "${code}")
  foreach(header IN LISTS headers)
    get_property(public GLOBAL PROPERTY "crowdcheck_names:${header}")
    list(REMOVE_ITEM own_other "" ${public})
  endforeach()
  set(declared ${own_private} ${own_other})
  list(TRANSFORM own_usings REPLACE ".*:" "" OUTPUT_VARIABLE imported)
  foreach(name IN LISTS declared imported)
    set(owners_${name} ${owners_${name}} ${n} PARENT_SCOPE)
  endforeach()
  list(REMOVE_ITEM names "" ${imported})
  set(names_${n} ${names} ${declared} PARENT_SCOPE)
  set(headers_${n} "${headers}" PARENT_SCOPE)
  set(usings_${n} "${own_usings}" PARENT_SCOPE)
  set(alone_${n} ${own_alone} PARENT_SCOPE)
endfunction()

# Sets `out` to the numbers of the indexed sources with a private name that source number `n` could pick up.
function(crowdcheck_find_clashes out n)
  crowdcheck_look_up(clashes owners_ "${names_${n}}")
  # Two files with the same using-declaration mean the same by its name.
  foreach(using IN LISTS usings_${n})
    string(REGEX REPLACE ".*:" "" name "${using}")
    foreach(owner IN LISTS owners_${name})
      if(NOT using IN_LIST usings_${owner})
        list(APPEND clashes ${owner})
      endif()
    endforeach()
  endforeach()
  # A header that the owner includes is read before the owner's names exist, so it cannot be affected.
  foreach(header IN LISTS headers_${n})
    get_property(names GLOBAL PROPERTY "crowdcheck_names:${header}")
    crowdcheck_look_up(owners owners_ "${names}")
    foreach(owner IN LISTS owners)
      if(NOT header IN_LIST headers_${owner})
        list(APPEND clashes ${owner})
      endif()
    endforeach()
  endforeach()
  set(${out} "${clashes}" PARENT_SCOPE)
endfunction()

# Sets `out` to the units for the sources that follow, each as its paths joined by `|`. A unit takes from a run of `size`
# sources, or from all if that is 0. A source that clashes with the unit so far is put off to a further round, so that
# an edit moves few sources, and leaves most objects up to date.
function(crowdcheck_plan_units out root size)
  set(units "")
  set(waiting "")
  set(n 0)
  foreach(source IN LISTS ARGN)
    crowdcheck_index_source("${root}" "${source}" ${n})
    if(alone_${n})
      list(APPEND units "${source}")
    else()
      list(APPEND waiting ${n})
    endif()
    math(EXPR n "${n} + 1")
  endforeach()
  foreach(n IN LISTS waiting)
    crowdcheck_find_clashes(clashes ${n})
    foreach(other IN LISTS clashes)
      set(clash_${n}_${other} TRUE)
      set(clash_${other}_${n} TRUE)
    endforeach()
  endforeach()

  set(put_off "")
  while(NOT waiting STREQUAL "")
    set(run ${waiting})
    if(size GREATER 0)
      list(SUBLIST waiting 0 ${size} run)
    endif()
    list(REMOVE_ITEM waiting ${run})
    set(members "")
    foreach(n IN LISTS run)
      crowdcheck_look_up(clashes clash_${n}_ "${members}")
      if(clashes)
        list(APPEND put_off ${n})
      else()
        list(APPEND members ${n})
      endif()
    endforeach()
    list(GET ARGN ${members} paths)
    list(JOIN paths "|" unit)
    list(APPEND units "${unit}")
    if(waiting STREQUAL "")
      set(waiting "${put_off}")
      set(put_off "")
    endif()
  endwhile()
  set(${out} "${units}" PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE STREQUAL CMAKE_CURRENT_LIST_FILE)
  crowdcheck_plan_units(units "${ROOT}" ${SIZE} ${SOURCES})
  foreach(unit IN LISTS units)
    message(STATUS "${unit}")
  endforeach()
endif()
