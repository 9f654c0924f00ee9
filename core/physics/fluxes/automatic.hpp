#pragma once

#include "core/physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// The default flux: HLLEM (Einfeldt, Munz, Roe and Sjogreen 1991) with its corners rounded for
/// Newton's sake. It keeps contacts and shear layers as sharp as Roe's flux does, and turns into
/// the carbuncle-free HLL flux where `shock_speed`, the shock sensor's output, is not small.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> automatic_flux(const RiemannProblem<Scalar, Real, Dim>& face,
                                                      const Scalar& shock_speed, bool near_shock) {
  const RoeAverage<Scalar, Dim> mean(face);
  // Widening the fan by the expansion across the face keeps rarefactions positive.
  const Scalar width = 0.1 * mean.sound;
  const Scalar expansion = face.right_speed() - face.left_speed();
  const Scalar fan = mean.sound + 0.5 * rounded_ramp(expansion - width, width);
  const Scalar fast = rounded_ramp(fan + mean.speed, 2.0 * width);
  const Scalar slow = rounded_ramp(fan - mean.speed, 2.0 * width);

  Scalar sharpness = fan / (fan + magnitude(mean.speed));
  if (near_shock) {
    const Scalar calm = 0.01 * mean.sound_squared;
    sharpness = sharpness * calm / (calm + square(shock_speed));
  }
  const Scalar inverse_spread = 1.0 / (fast + slow);
  const Scalar left_share = fast * inverse_spread;
  return left_share * face.left.flux(face.normal) +
         (slow * inverse_spread) * face.right.flux(face.normal) -
         (left_share * slow) * (face.jump() - sharpness * mean.contact_jump(face));
}

}  // namespace bowshock
