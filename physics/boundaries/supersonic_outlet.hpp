#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// Everything comes from inside. Gas that tries to come in, as it may in a boundary layer on the
/// way to the steady state, meets a wall: nothing would bound it otherwise.
struct SupersonicOutlet : BoundaryRule {
  /// It has no jump, and a flux taken from inside would have nothing to bound it.
  static constexpr bool admits_smoothing = false;

  static std::vector<BoundaryDescription> describe() {
    return {{"supersonic-outlet", BoundaryRole::opening}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    const auto is_entering = dot(point.state.velocity, point.normal) < 0.0;
    return {point.state.conserved,
            select(is_entering, wall_flux(point), point.state.flux(point.normal))};
  }
};

}  // namespace bowshock
