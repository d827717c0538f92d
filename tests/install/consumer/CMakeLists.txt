# A project of someone else's. With -DREPOSITORY=URL it fetches crowdcheck, and otherwise it finds an installed one.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(crowdcheck GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(crowdcheck)
else()
  find_package(crowdcheck 0.1 REQUIRED)
endif()

add_executable(consumer main.cc)
target_link_libraries(consumer PRIVATE crowdcheck::crowdcheck)
