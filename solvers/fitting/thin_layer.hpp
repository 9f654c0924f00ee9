#pragma once

#include "core/discrete/metrics.hpp"
#include "physics/shock_jump.hpp"

namespace bowshock {

/// How the flow answers a small bulge b of a fitted shock at one point, if its layer is thin. The
/// gas that comes in, over the stream's mass flux, then grows by
///   gain (decay b + velocity . grad b + sound * sum of (b - its mean over a reach) / that reach).
/// The sum is nearly the bulge times its wave number, which is what sound makes of it.
struct ThinLayer {
  static constexpr int means = 3;

  /// `line` runs from the wall to the point, and the bulge is a polynomial of `degree`.
  ThinLayer(const GasSettings& gas, const ShockJump& jump, const FaceMetric& metric,
            const Point& line, int dim, int degree);

  /// The gradients of the face's coordinates, along the shock.
  std::array<Point, 2> axes{};
  Point velocity{};
  double depth = 0.0;
  double gain = 0.0;
  double decay = 0.0;
  double sound = 0.0;
  std::array<double, means> reaches{};
  /// The time for which a test function is carried upstream.
  double upwinding = 0.0;
  /// One over the shock's pseudo-time step at a CFL number of one.
  double step_rate = 0.0;
};

}  // namespace bowshock
