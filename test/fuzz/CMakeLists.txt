# A project of its own, since everything in it is built with Clang's sanitizers. ci/fuzz runs it.
cmake_minimum_required(VERSION 3.21)
project(BowshockFuzzers LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(BOWSHOCK_NATIVE OFF CACHE BOOL "")
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)
add_subdirectory(../.. bowshock EXCLUDE_FROM_ALL)

# NAME_fuzzer.cpp defines the two functions of fuzzer.hpp.
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS sources)
  get_filename_component(target ${source} NAME_WE)
  add_executable(${target} ${source} entry.cpp)
  target_include_directories(${target} PRIVATE ../..)
  target_link_libraries(${target} PRIVATE bowshock_io bowshock_file_formats)
endforeach()
