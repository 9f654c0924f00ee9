# A user's project as it was written for version 0.1.0. Neither file here may ever change.
cmake_minimum_required(VERSION 3.21)
project(WrittenForTheFirstRelease CXX)
find_package(Bowshock 0.1 REQUIRED)
add_executable(program program.cpp)
target_link_libraries(program PRIVATE Bowshock::bowshock)
