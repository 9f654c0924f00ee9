#pragma once

#include "physics/fluxes/central.hpp"

namespace bowshock {

/// Local Lax-Friedrichs (Rusanov 1961). Robust at shocks, but it smears boundary layers.
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> lax_friedrichs_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
  const Scalar fastest = larger(magnitude(face.left_speed()) + face.gas.sound_speed(face.left),
                                magnitude(face.right_speed()) + face.gas.sound_speed(face.right));
  return face.left.blend(0.5, 0.5 * fastest, face.normal) +
         face.right.blend(0.5, -0.5 * fastest, face.normal);
}

}  // namespace bowshock
