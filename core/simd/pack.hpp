#pragma once

#include <cstring>

#include "core/simd/scalar.hpp"

namespace bowshock {

#if defined(__AVX512F__)
constexpr int register_bytes = 64;
#elif defined(__AVX__)
constexpr int register_bytes = 32;
#else
constexpr int register_bytes = 16;
#endif

/// One SIMD register of doubles, through the vector extensions of GCC and Clang. Host code only.
struct Pack {
  static constexpr int lanes = register_bytes / sizeof(double);
  using Register = double __attribute__((vector_size(register_bytes)));
  using Unaligned = double __attribute__((vector_size(register_bytes), aligned(8)));
  using Mask = decltype(Register{} < Register{});

  /// GCC 12 keeps a const aggregate in memory, unless some part of it is mutable.
  mutable Register lane;

  Pack() = default;
  // NOLINTBEGIN(google-explicit-constructor): constants in formulas become packs.
  Pack(double value) : lane(value - Register{}) {}
  Pack(Register values) : lane(values) {}
  // NOLINTEND(google-explicit-constructor)

  static Pack load(const double* from) {
    return Register(*reinterpret_cast<const Unaligned*>(from));
  }
  void store(double* to) const { *reinterpret_cast<Unaligned*>(to) = lane; }

  /// Sets to[i] to lane i of row(0), row(1) and so on.
  template <class Row>
  static void transpose(const Row& row, Pack* to) {
    BOWSHOCK_UNROLL
    for (int i = 0; i < lanes; ++i) to[i] = row(i);
    BOWSHOCK_UNROLL
    for (int bit = 1; bit < lanes; bit *= 2) {
      BOWSHOCK_UNROLL
      for (int i = 0; i < lanes; ++i) {
        if ((i & bit) != 0) continue;
        const Register low = to[i].lane;
        const Register high = to[i + bit].lane;
        BOWSHOCK_UNROLL
        for (int j = 0; j < lanes; ++j) {
          to[i].lane[j] = (j & bit) != 0 ? high[j - bit] : low[j];
          to[i + bit].lane[j] = (j & bit) != 0 ? high[j] : low[j + bit];
        }
      }
    }
  }

  friend Pack operator-(Pack a) { return -a.lane; }
  friend Pack operator+(Pack a, Pack b) { return a.lane + b.lane; }
  friend Pack operator-(Pack a, Pack b) { return a.lane - b.lane; }
  friend Pack operator*(Pack a, Pack b) { return a.lane * b.lane; }
  friend Pack operator/(Pack a, Pack b) { return a.lane / b.lane; }
  friend Mask operator<(Pack a, Pack b) { return a.lane < b.lane; }
};

inline Pack select(Pack::Mask condition, Pack yes, Pack no) {
  return condition ? yes.lane : no.lane;
}

inline Pack square_root(Pack x) {
  Pack::Register root{};
  // Without errno the compiler makes this one instruction.
  BOWSHOCK_UNROLL
  for (int i = 0; i < Pack::lanes; ++i) root[i] = __builtin_sqrt(x.lane[i]);
  return root;
}

inline Pack raise(Pack base, double exponent) {
  for (int i = 0; i < Pack::lanes; ++i) base.lane[i] = raise(base.lane[i], exponent);
  return base;
}

#if defined(__GLIBC__) && defined(__x86_64__) && (defined(__AVX2__) || !defined(__AVX__)) && \
    !defined(__CUDACC__)
// The C library has these for whole registers, under the names of x86-64's vector ABI.
#if defined(__AVX512F__)
#define BOWSHOCK_VECTOR_ABI "_ZGVeN8v_"
#elif defined(__AVX2__)
#define BOWSHOCK_VECTOR_ABI "_ZGVdN4v_"
#else
#define BOWSHOCK_VECTOR_ABI "_ZGVbN2v_"
#endif
[[gnu::const]] Pack::Register exp_of_register(Pack::Register) noexcept
    asm(BOWSHOCK_VECTOR_ABI "exp");
[[gnu::const]] Pack::Register log_of_register(Pack::Register) noexcept
    asm(BOWSHOCK_VECTOR_ABI "log");

inline Pack exponential(Pack x) { return exp_of_register(x.lane); }
inline Pack logarithm(Pack x) { return log_of_register(x.lane); }
#else
inline Pack exponential(Pack x) {
  for (int i = 0; i < Pack::lanes; ++i) x.lane[i] = exponential(x.lane[i]);
  return x;
}

inline Pack logarithm(Pack x) {
  for (int i = 0; i < Pack::lanes; ++i) x.lane[i] = logarithm(x.lane[i]);
  return x;
}
#endif

inline bool in_any_lane(Pack::Mask condition) {
  bool holds = false;
  BOWSHOCK_UNROLL
  for (int i = 0; i < Pack::lanes; ++i) holds |= condition[i] != 0;
  return holds;
}

}  // namespace bowshock
