cmake_minimum_required(VERSION 3.21)
file(STRINGS core/version.hpp version_line REGEX "return")
string(REGEX MATCH "[0-9.]+" bowshock_version "${version_line}")
project(Bowshock
  VERSION ${bowshock_version}
  DESCRIPTION "Implicit high-order flux reconstruction for compressible flow"
  LANGUAGES C CXX)

option(BOWSHOCK_NATIVE "Use every instruction of this processor; OFF gives a portable binary" ON)
option(BOWSHOCK_THREAD_MAPPING "Use the GPU's thread mapping in a CPU build" OFF)
option(BOWSHOCK_EMULATED_GPU "Run the GPU's code on an emulator, which checks a GPU's rules" OFF)
set(is_debug OFF)
if(CMAKE_BUILD_TYPE STREQUAL Debug)
  set(is_debug ON)
endif()
option(BOWSHOCK_CHECK_BOUNDS "Check every array access of a CPU's kernels" ${is_debug})
set(BOWSHOCK_OMIT_MODELS "" CACHE STRING "A pattern for files in physics/models whose kernels a test build leaves out")
option(BOWSHOCK_IFPACK "Offer Ifpack2's ILU, which needs Tpetra" ON)
set(BOWSHOCK_CUDA_KOKKOS "" CACHE PATH "Kokkos 3's source, to build for CUDA beside a CPU's Trilinos")
set(BOWSHOCK_BACKEND "" CACHE STRING "Insist that Kokkos has SERIAL, OPENMP, CUDA or HIP")
option(BOWSHOCK_PYTHON "Build the Python package, which needs pybind11" OFF)
option(BOWSHOCK_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BOWSHOCK_WERROR "Treat warnings as errors" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/join.cmake)
include(cmake/folders.cmake)
include(cmake/kernels.cmake)

bowshock_folder(core WITH mesh physics
  PUBLIC MPI::MPI_CXX bowshock_kokkos
  PRIVATE muparser::muparser fmt::fmt bowshock_scotch Threads::Threads)
if(BOWSHOCK_EMULATED_GPU)
  bowshock_kernels(bowshock_kernels EMULATED)
elseif(BOWSHOCK_CUDA_KOKKOS)
  include(cmake/cuda.cmake)
  bowshock_kernels(bowshock_kernels CUDA)
elseif(BOWSHOCK_CHECK_BOUNDS AND NOT Kokkos_DEVICES MATCHES "CUDA|HIP")
  bowshock_kernels(bowshock_kernels CHECKED)
else()
  bowshock_kernels(bowshock_kernels TRILINOS)
endif()
bowshock_folder(solvers PUBLIC bowshock_core PRIVATE bowshock_trilinos fmt::fmt ${CMAKE_DL_LIBS})
if(NOT BOWSHOCK_IFPACK)
  target_compile_definitions(bowshock_solvers PRIVATE BOWSHOCK_WITHOUT_IFPACK)
endif()
bowshock_folder(io OPTIMIZE -O1
  PUBLIC bowshock_core fmt::fmt
  PRIVATE bowshock_file_formats nlohmann_json::nlohmann_json)
bowshock_folder(driver OPTIMIZE -O1 PUBLIC bowshock_solvers bowshock_io)
bowshock_folder(verify OPTIMIZE -O1 PUBLIC bowshock_driver)
bowshock_folder(bench PUBLIC bowshock_solvers
  PRIVATE LAPACK::LAPACK fmt::fmt nlohmann_json::nlohmann_json)
bowshock_folder(apps OPTIMIZE -O1
  PUBLIC bowshock_bench bowshock_driver bowshock_verify
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
include(cmake/examples.cmake)
if(BOWSHOCK_HAS_NVCC_WRAPPER)
  # These include nothing of Kokkos, and nvcc rejects the TOML library.
  foreach(folder io driver apps)
    target_compile_options(bowshock_${folder} PRIVATE --host-only)
  endforeach()
endif()

add_executable(bowshock apps/main.cpp)
bowshock_compile_options(bowshock -O0)
target_link_libraries(bowshock PRIVATE bowshock_apps bowshock_kernels)
set_target_properties(bowshock PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(bowshock_api SHARED api/bowshock.cpp)
add_library(Bowshock::bowshock ALIAS bowshock_api)
bowshock_compile_options(bowshock_api -O1)
target_compile_features(bowshock_api PUBLIC cxx_std_17)
target_include_directories(bowshock_api PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(bowshock_api PRIVATE bowshock_driver bowshock_kernels)
set_target_properties(bowshock_api PROPERTIES
  OUTPUT_NAME bowshock EXPORT_NAME bowshock
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

if(BOWSHOCK_PYTHON)
  include(cmake/python.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()

if(BOWSHOCK_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
