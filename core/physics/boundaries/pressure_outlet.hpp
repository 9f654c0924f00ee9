#pragma once

#include "core/physics/boundaries/boundary_point.hpp"

namespace bowshock {

/// Static pressure from outside; entropy, tangential velocity and the outgoing Riemann invariant
/// from inside. Where the gas leaves faster than sound, everything comes from inside.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> pressure_outlet(
    const BoundaryPoint<Scalar, Real, Dim>& point) {
  const Gas& gas = point.gas;
  const GasState<Scalar, Dim>& inside = point.inside;
  const Scalar sound = gas.sound_speed(inside);
  const Scalar pressure(point.imposed_pressure());
  const Scalar density =
      inside.density() * raise(pressure * inside.volume / gas.temperature(inside), 1.0 / gas.gamma);
  const Scalar gain =
      (2.0 / (gas.gamma - 1.0)) * (sound - square_root(gas.gamma * pressure / density));
  const auto subsonic = gas.conserved(density, inside.velocity + gain * point.normal, pressure);
  return point.with_state(
      select(dot(inside.velocity, point.normal) < sound, subsonic, inside.conserved));
}

}  // namespace bowshock
