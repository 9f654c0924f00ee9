#pragma once

#include "core/simd/scalar.hpp"

namespace bowshock {

/// A few scalars, or a few Vectors, that live in registers.
template <class T, int Size>
struct Vector {
  T entries[Size];  // NOLINT(modernize-avoid-c-arrays): std::array is not device code.

  BOWSHOCK_INLINE T& operator[](int i) { return entries[i]; }
  BOWSHOCK_INLINE const T& operator[](int i) const { return entries[i]; }
};

/// Lets code for any count of extra variables stand when there are none. No entry is ever read.
template <class T>
struct Vector<T, 0> {
  BOWSHOCK_INLINE T operator[](int /*i*/) const { return {}; }
};

/// The Vector of `entry(0)`, `entry(1)` and so on.
template <int Size, class Entry>
BOWSHOCK_INLINE auto tabulate(const Entry& entry) {
  if constexpr (Size == 0) {
    return Vector<decltype(entry(0)), 0>();
  } else {
    Vector<decltype(entry(0)), Size> result;
    BOWSHOCK_UNROLL
    for (int i = 0; i < Size; ++i) result[i] = entry(i);
    return result;
  }
}

/// Stands in for that Vector, and works out each entry only when it is read.
template <class Entry>
struct OnDemand {
  Entry entry;

  BOWSHOCK_INLINE auto operator[](int i) const { return entry(i); }
};

template <class Entry>
BOWSHOCK_INLINE OnDemand<Entry> on_demand(const Entry& entry) {
  return {entry};
}

template <class T, int Size>
BOWSHOCK_INLINE Vector<T, Size> zeros() {
  return tabulate<Size>([](int) { return T(0.0); });
}

template <class A, class B, int Size>
BOWSHOCK_INLINE auto operator+(const Vector<A, Size>& a, const Vector<B, Size>& b) {
  return tabulate<Size>([&](int i) { return a[i] + b[i]; });
}

template <class A, class B, int Size>
BOWSHOCK_INLINE auto operator-(const Vector<A, Size>& a, const Vector<B, Size>& b) {
  return tabulate<Size>([&](int i) { return a[i] - b[i]; });
}

template <class Factor, class T, int Size>
BOWSHOCK_INLINE auto operator*(const Factor& factor, const Vector<T, Size>& a) {
  return tabulate<Size>([&](int i) { return factor * a[i]; });
}

/// Also the combination of Vectors `b` with the weights `a`.
template <class A, class B, int Size>
BOWSHOCK_INLINE auto dot(const Vector<A, Size>& a, const Vector<B, Size>& b) {
  auto sum = a[0] * b[0];
  BOWSHOCK_UNROLL
  for (int i = 1; i < Size; ++i) sum = sum + a[i] * b[i];
  return sum;
}

template <class Mask, class T, int Size>
BOWSHOCK_INLINE Vector<T, Size> select(const Mask& condition, const Vector<T, Size>& yes,
                                       const Vector<T, Size>& no) {
  return tabulate<Size>([&](int i) { return select(condition, yes[i], no[i]); });
}

/// The same numbers as another scalar type.
template <class To, class From, int Size>
BOWSHOCK_INLINE Vector<To, Size> promote(const Vector<From, Size>& a) {
  return tabulate<Size>([&](int i) { return To(a[i]); });
}

}  // namespace bowshock
