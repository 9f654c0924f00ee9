#pragma once

#include "physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// HLLC (Toro, Spruce and Speares 1994) with Einfeldt's wave speeds (Batten et al. 1997).
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> hllc_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
  const RoeAverage<Scalar, Dim> mean(face);
  const Scalar left_speed = face.left_speed();
  const Scalar right_speed = face.right_speed();
  const Scalar left_wave =
      smaller(left_speed - face.gas.sound_speed(face.left), mean.speed - mean.sound);
  const Scalar right_wave =
      larger(right_speed + face.gas.sound_speed(face.right), mean.speed + mean.sound);
  const Scalar left_mass = face.left.density() * (left_wave - left_speed);
  const Scalar right_mass = face.right.density() * (right_wave - right_speed);
  const Scalar contact = (face.right.pressure - face.left.pressure + left_mass * left_speed -
                          right_mass * right_speed) /
                         (left_mass - right_mass);
  const Scalar star_pressure = face.left.pressure + left_mass * (contact - left_speed);

  // Only the side upwind of the contact matters; a wave that has passed the face counts as at rest.
  const auto from_right = contact < 0.0;
  const Scalar zero(0.0);
  const Scalar wave = select(from_right, larger(right_wave, zero), smaller(left_wave, zero));
  const auto work = join(zero, star_pressure * face.normal, star_pressure * contact);
  return (1.0 / (wave - contact)) *
         (face.upwind(from_right).blend(-contact, contact * wave, face.normal) + wave * work);
}

}  // namespace bowshock
