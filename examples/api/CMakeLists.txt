# A project of your own that uses Bowshock: an installed one, or with -DBOWSHOCK_GIT_URL=... one
# that is fetched and built along with it.
cmake_minimum_required(VERSION 3.21)
project(WallLoads CXX)

if(BOWSHOCK_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(Bowshock GIT_REPOSITORY ${BOWSHOCK_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(Bowshock)
else()
  find_package(Bowshock 0.1 REQUIRED)
endif()

add_executable(wall_loads wall_loads.cpp)
target_link_libraries(wall_loads PRIVATE Bowshock::bowshock)
