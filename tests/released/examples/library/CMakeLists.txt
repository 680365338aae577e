cmake_minimum_required(VERSION 3.22)
project(smallest_set LANGUAGES CXX)

set(TSSLAB_GIT_URL "" CACHE STRING "Build tsslab from this repository, and not use an installed copy")
set(TSSLAB_GIT_TAG HEAD CACHE STRING "Its tag or commit")

if(TSSLAB_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(tsslab GIT_REPOSITORY ${TSSLAB_GIT_URL} GIT_TAG ${TSSLAB_GIT_TAG})
  FetchContent_MakeAvailable(tsslab)
else()
  find_package(tsslab 0.1 REQUIRED)
endif()

add_executable(smallest_set smallest_set.cpp)
target_link_libraries(smallest_set PRIVATE tsslab::core)
