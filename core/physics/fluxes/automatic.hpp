#pragma once

#include "core/physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// The default flux: HLLEM (Einfeldt, Munz, Roe and Sjogreen 1991) with its corners rounded for
/// Newton's sake. It keeps contacts and shear layers as sharp as Roe's flux does. Carbuncles are
/// left to the artificial viscosity, which acts along a shock as well as across it.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> automatic_flux(
    const RiemannProblem<Scalar, Real, Dim>& face) {
  const RoeAverage<Scalar, Dim> mean(face);
  // Widening the fan by the expansion across the face keeps rarefactions positive.
  const Scalar width = 0.1 * mean.sound;
  const Scalar expansion = face.right_speed() - face.left_speed();
  const Scalar fan = mean.sound + 0.5 * rounded_ramp(expansion - width, width);
  const Scalar fast = rounded_ramp(fan + mean.speed, 2.0 * width);
  const Scalar slow = rounded_ramp(fan - mean.speed, 2.0 * width);

  const Scalar sharpness = fan / (fan + rounded_magnitude(mean.speed, 0.02 * mean.sound));
  const Scalar inverse_spread = 1.0 / (fast + slow);
  const Scalar left_share = fast * inverse_spread;
  return left_share * face.left.flux(face.normal) +
         (slow * inverse_spread) * face.right.flux(face.normal) -
         (left_share * slow) * (face.jump() - sharpness * mean.contact_jump(face));
}

}  // namespace bowshock
