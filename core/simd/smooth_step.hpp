#pragma once

#include "core/simd/vector.hpp"

namespace bowshock {

/// Rises from 0 at `from` to 1 at `to`, with a continuous slope.
template <class Scalar>
BOWSHOCK_INLINE Scalar smooth_step(const Scalar& x, double from, double to) {
  const Scalar t = smaller(larger((x - from) * (1.0 / (to - from)), Scalar(0.0)), Scalar(1.0));
  return t * t * (3.0 - 2.0 * t);
}

}  // namespace bowshock
