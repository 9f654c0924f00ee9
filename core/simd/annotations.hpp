#pragma once

#include <Kokkos_Macros.hpp>

/// Arithmetic on host and device, always inlined, so that packs stay in registers.
#ifdef BOWSHOCK_CHECK_BOUNDS
// Checks that were inlined everywhere would take very long to compile.
#define BOWSHOCK_ARITHMETIC KOKKOS_INLINE_FUNCTION
#else
#define BOWSHOCK_ARITHMETIC KOKKOS_FORCEINLINE_FUNCTION
#endif

/// Pointwise code, likewise. GCC inlines it better by flattening; see cmake/kernels.cmake.
#ifdef BOWSHOCK_INLINE_LATE
#define BOWSHOCK_INLINE KOKKOS_INLINE_FUNCTION
#else
#define BOWSHOCK_INLINE BOWSHOCK_ARITHMETIC
#endif

/// Pointwise code that is too long to be compiled again at each of its calls.
#define BOWSHOCK_OUTLINED __attribute__((noinline)) KOKKOS_FUNCTION

// Arrays of packs leave the stack only when their loops are unrolled.
#if defined(__CUDACC__) || defined(__clang__)
#define BOWSHOCK_UNROLL _Pragma("unroll")
#define BOWSHOCK_KEEP_ROLLED _Pragma("unroll 1")
#else
#define BOWSHOCK_UNROLL _Pragma("GCC unroll 16")
#define BOWSHOCK_KEEP_ROLLED _Pragma("GCC unroll 1")
#endif
