#pragma once

#include "physics/fluxes/central.hpp"

namespace bowshock {

/// Roe (1981), with Harten's entropy fix on the acoustic waves. It grows carbuncles at low order.
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> roe_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
  // This comes first, so that a GPU's registers are rid of the two states early.
  const auto central = central_flux(face);
  const RoeAverage<Scalar, Dim> mean(face);
  const Scalar fix = 0.1 * mean.sound;
  const Scalar pressure_jump = face.right.pressure - face.left.pressure;
  const Scalar compression = mean.density * mean.sound * (face.right_speed() - face.left_speed());
  const Scalar scale = 0.5 * square(mean.slowness);
  const Scalar forward =
      rounded_magnitude(mean.speed + mean.sound, fix) * (pressure_jump + compression) * scale;
  const Scalar backward =
      rounded_magnitude(mean.speed - mean.sound, fix) * (pressure_jump - compression) * scale;

  const Scalar mass = forward + backward;
  const Scalar push = (forward - backward) * mean.sound;
  const Scalar enthalpy = mean.enthalpy + 0.5 * dot(mean.velocity, mean.velocity);
  const auto acoustic =
      join(mass, mass * mean.velocity + push * face.normal, mass * enthalpy + push * mean.speed);
  return central - 0.5 * (acoustic + magnitude(mean.speed) * mean.contact_jump(face));
}

}  // namespace bowshock
