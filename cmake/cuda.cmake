# A Kokkos for CUDA, built from the source in BOWSHOCK_CUDA_KOKKOS, for the kernels alone. Trilinos
# keeps its own for the host: Belos sees nothing of our vectors but their operations.
enable_language(CUDA)
set(CMAKE_CUDA_STANDARD 17)
set(CMAKE_CUDA_EXTENSIONS OFF)
if(NOT CMAKE_CUDA_COMPILER_LAUNCHER)
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

set(kokkos_source ${BOWSHOCK_CUDA_KOKKOS}/core/src)
set(kokkos_settings ${PROJECT_BINARY_DIR}/generated/cuda)
if(NOT EXISTS ${kokkos_source}/impl/Kokkos_Error.cpp OR EXISTS ${kokkos_source}/../../tpls/desul)
  message(FATAL_ERROR "${BOWSHOCK_CUDA_KOKKOS} does not hold the source of Kokkos 3.4. With a later "
    "Kokkos, build Trilinos for CUDA and use the preset cuda.")
endif()

# The headers that Kokkos's own build would write. It knows nothing later than Ampere, which only
# sets its guess of a GPU's limits; nvcc 12 and later reject its half-precision header.
file(CONFIGURE OUTPUT ${kokkos_settings}/KokkosCore_config.h CONTENT [[
#pragma once
#define KOKKOS_VERSION 30401
#define KOKKOS_ENABLE_SERIAL
#define KOKKOS_ENABLE_CUDA
#define KOKKOS_ENABLE_CUDA_LAMBDA
#define KOKKOS_ENABLE_CUDA_CONSTEXPR
#define KOKKOS_ENABLE_CXX17
#define KOKKOS_ENABLE_LIBDL
#define KOKKOS_ARCH_AMPERE
#define KOKKOS_ARCH_AMPERE80
#define KOKKOS_CUDA_HALF_HPP_
]])
foreach(pair
    "Declare;#include <decl/Kokkos_Declare_SERIAL.hpp>\n#include <decl/Kokkos_Declare_CUDA.hpp>"
    "Fwd;#include <fwd/Kokkos_Fwd_SERIAL.hpp>\n#include <fwd/Kokkos_Fwd_CUDA.hpp>"
    "Setup;#include <setup/Kokkos_Setup_Cuda.hpp>")
  list(POP_FRONT pair name)
  file(CONFIGURE OUTPUT ${kokkos_settings}/KokkosCore_Config_${name}Backend.hpp CONTENT "${pair}\n")
endforeach()
file(CONFIGURE OUTPUT ${kokkos_settings}/KokkosCore_Config_PostInclude.hpp CONTENT "")

# As one file it compiles in a quarter of a minute. The first two define what others only declare.
file(GLOB parts RELATIVE ${kokkos_source} ${kokkos_source}/impl/*.cpp ${kokkos_source}/Cuda/*.cpp)
list(PREPEND parts impl/Kokkos_Error.cpp impl/Kokkos_HostSpace.cpp)
list(REMOVE_DUPLICATES parts)
list(TRANSFORM parts REPLACE ".+" "#include <\\0>\n")
string(JOIN "" parts ${parts})
file(CONFIGURE OUTPUT ${kokkos_settings}/kokkos.cpp @ONLY CONTENT [[
#include <cuda_runtime.h>
#if CUDART_VERSION >= 13000
#define cudaMemPrefetchAsync(data, bytes, device, stream) \
  cudaMemPrefetchAsync(data, bytes, cudaMemLocation{cudaMemLocationTypeDevice, device}, 0, stream)
#endif
@parts@]])

function(bowshock_cuda_options target)
  get_target_property(sources ${target} SOURCES)
  set_source_files_properties(${sources} TARGET_DIRECTORY ${target} PROPERTIES LANGUAGE CUDA)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM BEFORE PRIVATE ${kokkos_settings} ${kokkos_source}
    ${MPI_CXX_INCLUDE_DIRS})
  # Another name keeps this Kokkos apart from the one that Trilinos loads.
  target_compile_definitions(${target} PRIVATE Kokkos=BowshockKokkos ${MPI_CXX_COMPILE_DEFINITIONS})
  target_compile_options(${target} PRIVATE
    --extended-lambda --expt-relaxed-constexpr --Werror=cross-execution-space-call)
endfunction()

add_library(bowshock_cuda_kokkos STATIC ${kokkos_settings}/kokkos.cpp)
bowshock_cuda_options(bowshock_cuda_kokkos)
target_compile_options(bowshock_cuda_kokkos PRIVATE -w)
target_link_libraries(bowshock_cuda_kokkos PUBLIC ${CMAKE_DL_LIBS})
