#pragma once

#include <cmath>

#include "core/simd/annotations.hpp"

// The functions that pointwise code may use, for a plain double. Packs and duals overload them.

namespace bowshock {

BOWSHOCK_ARITHMETIC double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}
BOWSHOCK_ARITHMETIC double square_root(double x) { return ::sqrt(x); }
BOWSHOCK_ARITHMETIC double raise(double base, double exponent) { return ::pow(base, exponent); }
BOWSHOCK_ARITHMETIC double exponential(double x) { return ::exp(x); }
BOWSHOCK_ARITHMETIC double logarithm(double x) { return ::log(x); }
/// For a branch that all lanes of a pack can take together.
BOWSHOCK_ARITHMETIC bool in_any_lane(bool condition) { return condition; }

template <class Scalar>
BOWSHOCK_ARITHMETIC Scalar raise(const Scalar& base, const Scalar& exponent) {
  return exponential(exponent * logarithm(base));
}

template <class Scalar>
BOWSHOCK_ARITHMETIC Scalar square(const Scalar& x) {
  return x * x;
}

template <class Scalar>
BOWSHOCK_ARITHMETIC Scalar magnitude(const Scalar& x) {
  return select(x < 0.0, -x, x);
}

template <class Scalar>
BOWSHOCK_ARITHMETIC Scalar larger(const Scalar& a, const Scalar& b) {
  return select(b < a, a, b);
}

template <class Scalar>
BOWSHOCK_ARITHMETIC Scalar smaller(const Scalar& a, const Scalar& b) {
  return select(a < b, a, b);
}

/// |x| with its corner rounded by a parabola within `width` of zero (Harten 1983).
template <class Scalar, class Width>
BOWSHOCK_ARITHMETIC Scalar rounded_magnitude(const Scalar& x, const Width& width) {
  const Scalar size = magnitude(x);
  return select(size < width, (x * x + width * width) * (0.5 / width), size);
}

/// max(x, 0) with its corner rounded likewise: exact outside `width`, and with a continuous slope.
template <class Scalar, class Width>
BOWSHOCK_ARITHMETIC Scalar rounded_ramp(const Scalar& x, const Width& width) {
  return 0.5 * (x + rounded_magnitude(x, width));
}

}  // namespace bowshock
