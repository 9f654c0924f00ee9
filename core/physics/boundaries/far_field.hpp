#pragma once

#include "core/physics/boundaries/boundary_point.hpp"
#include "core/physics/fluxes/automatic.hpp"

namespace bowshock {

/// A Riemann problem with the gas `outside`, which lets each wave in or out as it travels. It uses
/// the default flux whatever the scheme's is, since a central flux would reflect. The common
/// solution lies `outside_share` of the way to the outer state.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> far_field(
    const BoundaryPoint<Scalar, Real, Dim>& point, const Conserved<Scalar, Dim>& outside,
    double outside_share) {
  const GasState<Scalar, Dim> outer = point.gas.state(outside);
  const RiemannProblem<Scalar, Real, Dim> face{point.gas, point.inside, outer, point.normal};
  return {point.inside.conserved + outside_share * face.jump(), automatic_flux(face)};
}

}  // namespace bowshock
