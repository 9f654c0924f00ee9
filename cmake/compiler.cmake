# The language standard, optimisation, warnings, and tools that shorten a build.
include(CheckCXXCompilerFlag)
include(CheckLinkerFlag)

if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD LESS 17)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)  # Kokkos rejects -std=gnu++17.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)  # The folders' libraries also go into the shared one.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
  endif()

  find_program(BOWSHOCK_CCACHE ccache)
  if(BOWSHOCK_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Paths relative to the checkout let several checkouts share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${BOWSHOCK_CCACHE})
  endif()

  check_linker_flag(CXX -fuse-ld=mold BOWSHOCK_HAS_MOLD)
  if(BOWSHOCK_HAS_MOLD)
    add_link_options(-fuse-ld=mold)
  endif()
endif()

# Trilinos names dozens of libraries; loading only those we call keeps start-up quick.
check_linker_flag(CXX LINKER:--as-needed BOWSHOCK_HAS_AS_NEEDED)
if(BOWSHOCK_HAS_AS_NEEDED)
  add_link_options(LINKER:--as-needed)
endif()

check_cxx_compiler_flag(--host-only BOWSHOCK_HAS_NVCC_WRAPPER)
check_cxx_compiler_flag(-march=native BOWSHOCK_HAS_MARCH_NATIVE)

# GCC copies small structs of packs in halves of a register, which stalls the loads that follow, and
# orders long formulas with no eye on spills. These options cure both, and gain a sixth.
set(bowshock_kernel_tuning)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT BOWSHOCK_HAS_NVCC_WRAPPER)
  set(bowshock_kernel_tuning
    --param=sra-max-scalarization-size-Ospeed=4096 -fschedule-insns -fsched-pressure)
  check_cxx_compiler_flag("-mmove-max=512 -mstore-max=512" BOWSHOCK_HAS_MOVE_MAX)
  if(BOWSHOCK_HAS_MOVE_MAX)
    list(APPEND bowshock_kernel_tuning -mmove-max=512 -mstore-max=512)
  endif()
endif()

# Each target has its own optimisation level, since only the kernels repay the time -O3 takes.
# The instruction set is the same for all: it fixes the width of a pack.
function(bowshock_compile_options target level)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE
    $<$<NOT:$<CONFIG:Debug>>:${level}> -fno-math-errno -fno-semantic-interposition
    -Wall -Wextra -Wno-psabi $<$<BOOL:${BOWSHOCK_WERROR}>:-Werror>)
  if(BOWSHOCK_NATIVE AND BOWSHOCK_HAS_MARCH_NATIVE)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
endfunction()
