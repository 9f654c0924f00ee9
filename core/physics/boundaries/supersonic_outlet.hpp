#pragma once

#include "core/physics/boundaries/slip_wall.hpp"

namespace bowshock {

/// Everything comes from inside. Gas that tries to come in, as it may in a boundary layer on the
/// way to the steady state, meets a wall: nothing would bound it otherwise.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> supersonic_outlet(
    const BoundaryPoint<Scalar, Real, Dim>& point) {
  const auto is_entering = dot(point.inside.velocity, point.normal) < 0.0;
  return {point.inside.conserved,
          select(is_entering, wall_flux(point), point.inside.flux(point.normal))};
}

}  // namespace bowshock
