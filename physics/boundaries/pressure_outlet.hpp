#pragma once

#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// Static pressure from outside; entropy, tangential velocity and the outgoing Riemann invariant
/// from inside. Where the gas leaves faster than sound, everything comes from inside.
struct PressureOutlet : BoundaryRule {
  enum Numbers { static_pressure };

  static std::vector<BoundaryDescription> describe() {
    return {{"pressure-outlet",
             BoundaryRole::opening,
             {{"pressure", "Static, in Pa.", Quality::positive, &Units::pressure, "free stream",
               [](const SpaceSettings& given) { return given.freestream.pressure; }}}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    using Scalar = typename Face::Scalar;
    const auto& gas = point.gas;
    const auto& inside = point.state;
    const Scalar sound = gas.sound_speed(inside);
    const Scalar pressure(point.number(static_pressure));
    const Scalar density =
        inside.density() *
        raise(pressure * inside.volume / gas.temperature(inside), 1.0 / gas.gamma);
    const Scalar gain =
        (2.0 / (gas.gamma - 1.0)) * (sound - square_root(gas.gamma * pressure / density));
    const auto subsonic = gas.conserved(density, inside.velocity + gain * point.normal, pressure);
    return point.with_state(
        select(dot(inside.velocity, point.normal) < sound, subsonic, inside.conserved));
  }
};

}  // namespace bowshock
