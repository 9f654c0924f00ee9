#pragma once

#include "physics/fluxes/slow_flow.hpp"

namespace bowshock {

/// The default flux: HLLEM (Einfeldt, Munz, Roe and Sjogreen 1991) with its corners rounded for
/// Newton's sake. It keeps contacts and shear layers as sharp as Roe's flux does. Carbuncles are
/// left to the artificial viscosity, which acts along a shock as well as across it.
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> automatic_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face, const SlowFlow& slow_flow = {}) {
  const RoeAverage<Scalar, Dim> mean(face);
  // This comes first, so that a GPU's registers are rid of the mean state early.
  auto contact = mean.contact_jump(face);
  if (slow_flow.acts()) contact = contact + slow_flow.spared_jump(face, mean);
  // These speeds are in units of the mean sound speed.
  const Scalar mach = mean.speed * mean.slowness;
  // Widening the fan by the expansion across the face keeps rarefactions positive.
  const Scalar expansion = dot(face.slip(), face.normal) * mean.slowness;
  const Scalar fan = 1.0 + 0.5 * rounded_ramp(expansion - 0.1, 0.1);
  const Scalar fast = rounded_ramp(fan + mach, 0.2);
  const Scalar slow = rounded_ramp(fan - mach, 0.2);

  const Scalar sharpness = fan / (fan + rounded_magnitude(mach, 0.02 * slow_flow.on_velocity));
  const Scalar inverse_spread = 1.0 / (fast + slow);
  const Scalar left_share = fast * inverse_spread;
  const Scalar damping = left_share * slow * mean.sound;
  const auto restored = (damping * sharpness) * contact;
  return restored + face.left.blend(left_share, damping, face.normal) +
         face.right.blend(slow * inverse_spread, -damping, face.normal);
}

}  // namespace bowshock
