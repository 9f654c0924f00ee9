#pragma once

#include "core/physics/boundaries/slip_wall.hpp"

namespace bowshock {

/// A wall that moves with the imposed vector. Its state keeps the inner density, so that no inner
/// temperature can make it inadmissible.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> no_slip_wall(
    const BoundaryPoint<Scalar, Real, Dim>& point, bool isothermal) {
  const Scalar& density = point.inside.density();
  const Scalar pressure = isothermal ? density * point.imposed_thermal() : point.inside.pressure;
  return {point.gas.conserved(density, promote<Scalar>(point.imposed_vector()), pressure),
          wall_flux(point)};
}

}  // namespace bowshock
