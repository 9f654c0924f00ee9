#pragma once

#include <Kokkos_Macros.hpp>

/// Pointwise code: on host and device, and always inlined, so that packs stay in registers.
#ifdef BOWSHOCK_CHECK_BOUNDS
// Checks that were inlined everywhere would take very long to compile.
#define BOWSHOCK_INLINE KOKKOS_INLINE_FUNCTION
#else
#define BOWSHOCK_INLINE KOKKOS_FORCEINLINE_FUNCTION
#endif

// Arrays of packs leave the stack only when their loops are unrolled.
#if defined(__CUDACC__) || defined(__clang__)
#define BOWSHOCK_UNROLL _Pragma("unroll")
#define BOWSHOCK_KEEP_ROLLED _Pragma("unroll 1")
#else
#define BOWSHOCK_UNROLL _Pragma("GCC unroll 16")
#define BOWSHOCK_KEEP_ROLLED _Pragma("GCC unroll 1")
#endif
