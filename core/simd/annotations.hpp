#pragma once

#include <Kokkos_Macros.hpp>

/// Pointwise code: on host and device, and always inlined, so that packs stay in registers.
#define BOWSHOCK_INLINE KOKKOS_FORCEINLINE_FUNCTION

// Arrays of packs leave the stack only when their loops are unrolled.
#if defined(__CUDACC__) || defined(__clang__)
#define BOWSHOCK_UNROLL _Pragma("unroll")
#else
#define BOWSHOCK_UNROLL _Pragma("GCC unroll 16")
#endif
