# The kernel tests on a Kokkos with OpenMP, in both mappings; ci/portability drives it.
# Debian's Tpetra is serial, so this builds only what needs no more of Trilinos than the headers of
# Kokkos Kernels. Whatever runs on the host alone comes ready-made from SERIAL_BUILD.
cmake_minimum_required(VERSION 3.21)
project(BowshockOnOpenMP LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(MPI_CXX_SKIP_MPICXX ON)
foreach(package Kokkos MPI GTest fmt muparser)
  find_package(${package} REQUIRED)
endforeach()
find_path(KOKKOS_KERNELS_HEADERS KokkosBatched_LU_Decl.hpp PATH_SUFFIXES trilinos REQUIRED)

get_filename_component(root ../.. ABSOLUTE)
file(GLOB_RECURSE product CONFIGURE_DEPENDS ${root}/kernels/*.cpp ${root}/solvers/space/*.cpp)
list(FILTER product EXCLUDE REGEX /emulator/)
include(${root}/cmake/join.cmake)
include(${root}/cmake/models.cmake)
foreach(name block_assembly block_factorization coupling_pattern elimination_order)
  list(APPEND product ${root}/solvers/linear/${name}.cpp)
endforeach()
foreach(name machine runtime stopwatch)
  list(APPEND product ${root}/solvers/${name}.cpp)
endforeach()
set(test_packs_sources ${product})
set(test_threads_sources ${product})
list(FILTER test_packs_sources EXCLUDE REGEX "/(wavefronts|threads)/")
list(FILTER test_threads_sources EXCLUDE REGEX "/(chains|packs)/")
file(GLOB tests CONFIGURE_DEPENDS ${root}/test/kernels/*.cpp ${root}/test/launches/*.cpp)
set_source_files_properties(${tests} PROPERTIES COMPILE_OPTIONS -O0)

foreach(target test_packs test_threads)
  bowshock_split_sources("${${target}_sources}" shared per_model)
  bowshock_model_sources(${root}/physics/models.hpp ${target} "${per_model}" per_model)
  # Each real gas would take minutes to compile.
  list(FILTER per_model EXCLUDE REGEX "/generated/(equilibrium|reacting)_")
  add_executable(${target} ${shared} ${per_model} ${tests} ${root}/test/support/main.cpp)
  target_include_directories(${target} PRIVATE ${root})
  target_compile_definitions(${target} PRIVATE BOWSHOCK_TEST_RUNTIME)
  # Searched last, since a serial Kokkos lies there too.
  target_compile_options(${target} PRIVATE -O1 -Wno-psabi -idirafter ${KOKKOS_KERNELS_HEADERS})
  target_link_libraries(${target} PRIVATE
    ${SERIAL_BUILD}/test/libtest_support.a ${SERIAL_BUILD}/libbowshock_core.a
    Kokkos::kokkos MPI::MPI_CXX GTest::gmock fmt::fmt muparser::muparser
    ptscotch scotch ptscotcherr)
endforeach()
target_compile_definitions(test_threads PRIVATE BOWSHOCK_THREAD_MAPPING)
