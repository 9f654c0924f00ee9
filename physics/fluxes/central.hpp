#pragma once

#include "physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// The mean of the two fluxes. It has no dissipation, so it needs viscosity to be stable.
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> central_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
  return face.left.blend(0.5, 0.0, face.normal) + face.right.blend(0.5, 0.0, face.normal);
}

}  // namespace bowshock
