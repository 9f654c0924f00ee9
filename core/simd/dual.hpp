#pragma once

#include <type_traits>

#include "core/simd/scalar.hpp"
#ifndef __CUDACC__
// A mask has no namespace, so the functions that take one must be declared before their callers.
#include "core/simd/pack.hpp"
#endif

namespace bowshock {

/// A value and its derivative in one direction: forward-mode differentiation of pointwise code.
/// `Real` is a double or a pack.
template <class Real>
struct Dual {
  Real value;
  Real slope;

  /// Admits what has no derivative: a Real, or a constant. It is taken by value, since device code
  /// cannot refer to a constant of the host.
  template <class T>
  using IfPassive = std::enable_if_t<std::is_convertible_v<T, Real>, bool>;

  Dual() = default;
  BOWSHOCK_ARITHMETIC Dual(const Real& x, const Real& dx) : value(x), slope(dx) {}
  template <class T, IfPassive<T> = true>
  BOWSHOCK_ARITHMETIC Dual(T x) : value(x), slope(0.0) {}  // NOLINT(google-explicit-constructor)

  friend BOWSHOCK_ARITHMETIC Dual operator-(const Dual& a) { return {-a.value, -a.slope}; }
  friend BOWSHOCK_ARITHMETIC Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend BOWSHOCK_ARITHMETIC Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.slope - b.slope};
  }
  friend BOWSHOCK_ARITHMETIC Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend BOWSHOCK_ARITHMETIC Dual operator/(const Dual& a, const Dual& b) {
    const Real inverse = 1.0 / b.value;
    const Real quotient = a.value * inverse;
    return {quotient, (a.slope - quotient * b.slope) * inverse};
  }
  friend BOWSHOCK_ARITHMETIC auto operator<(const Dual& a, const Dual& b) {
    return a.value < b.value;
  }

  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator+(const Dual& a, T b) {
    return {a.value + b, a.slope};
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator+(T a, const Dual& b) {
    return b + a;
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator-(const Dual& a, T b) {
    return {a.value - b, a.slope};
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator-(T a, const Dual& b) {
    return {a - b.value, -b.slope};
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator*(const Dual& a, T b) {
    return {a.value * b, a.slope * b};
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator*(T a, const Dual& b) {
    return b * a;
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator/(const Dual& a, T b) {
    return a * (1.0 / b);
  }
  template <class T, IfPassive<T> = true>
  friend BOWSHOCK_ARITHMETIC Dual operator/(T a, const Dual& b) {
    const Real inverse = 1.0 / b.value;
    const Real quotient = a * inverse;
    return {quotient, -(quotient * inverse) * b.slope};
  }

  template <class Mask>
  friend BOWSHOCK_ARITHMETIC Dual select(const Mask& condition, const Dual& yes, const Dual& no) {
    return {select(condition, yes.value, no.value), select(condition, yes.slope, no.slope)};
  }
  friend BOWSHOCK_ARITHMETIC Dual square_root(const Dual& x) {
    const Real root = square_root(x.value);
    return {root, x.slope * (0.5 / root)};
  }
  friend BOWSHOCK_ARITHMETIC Dual raise(const Dual& base, double exponent) {
    const Real lower = raise(base.value, exponent - 1.0);
    return {lower * base.value, exponent * lower * base.slope};
  }
  friend BOWSHOCK_ARITHMETIC Dual exponential(const Dual& x) {
    const Real result = exponential(x.value);
    return {result, result * x.slope};
  }
  friend BOWSHOCK_ARITHMETIC Dual logarithm(const Dual& x) {
    return {logarithm(x.value), x.slope / x.value};
  }
};

template <class Real>
BOWSHOCK_ARITHMETIC Real value_of(const Real& x) {
  return x;
}
template <class Real>
BOWSHOCK_ARITHMETIC Real value_of(const Dual<Real>& x) {
  return x.value;
}

/// A scalar without its derivative.
template <class Scalar>
using Plain = decltype(value_of(Scalar()));

}  // namespace bowshock
