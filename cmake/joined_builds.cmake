# With CROWDCHECK_JOIN, compiles several sources of a target as one translation unit. Most of a build's time goes into
# reading the same headers, so this is much quicker from cold. joined_units.cmake chooses the units.
include(${CMAKE_CURRENT_LIST_DIR}/joined_units.cmake)

# Sets `out` to the absolute paths of a target's sources.
function(crowdcheck_sources_of out target)
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cc$")
  set(paths "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${folder}" NORMALIZE)
    list(APPEND paths "${source}")
  endforeach()
  set(${out} "${paths}" PARENT_SCOPE)
endfunction()

# Joins the sources of a target, if it exists, into units of at most `size` files. A size of 0 sets no limit.
function(crowdcheck_join target size)
  if(NOT TARGET ${target})
    return()
  endif()
  crowdcheck_sources_of(sources ${target})
  crowdcheck_plan_units(units "${PROJECT_SOURCE_DIR}" ${size} ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  list(FILTER units INCLUDE REGEX "[|]")
  set(number 0)
  foreach(unit IN LISTS units)
    string(REPLACE "|" ";" members "${unit}")
    set_source_files_properties(${members} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${number})
    math(EXPR number "${number} + 1")
  endforeach()
endfunction()

if(CROWDCHECK_JOIN)
  if(CROWDCHECK_SANITIZE)
    foreach(folder base logic simulator checker models planner io report app cli api)
      crowdcheck_join(crowdcheck_${folder} 0)
    endforeach()
  else()
    # base/, logic/ and simulator/ read few heavy headers and hold the inner loops, so their sources stay apart.
    foreach(folder checker models planner io report app cli api)
      crowdcheck_join(crowdcheck_${folder} 16)
    endforeach()
  endif()
  # The headers of LibTorch and GoogleTest are the heaviest of all.
  crowdcheck_join(crowdcheck_training 0)
  foreach(folder base logic simulator checker models planner io report app training api)
    crowdcheck_join(${folder}_tests 0)
  endforeach()
  # An edit can add a private name, so the units are chosen again after any edit.
  get_property(files_read GLOBAL PROPERTY crowdcheck_files_read)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files_read})
endif()
