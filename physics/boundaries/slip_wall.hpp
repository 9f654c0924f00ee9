#pragma once

#include "physics/boundaries/symmetry.hpp"

namespace bowshock {

/// A wall without friction. Given its true normal, it mirrors the gas in the wall as it really is
/// rather than in the mesh's straight sides (Krivodonova and Berger 2006).
struct SlipWall : Symmetry {
  enum Vectors { true_normal };

  static std::vector<BoundaryDescription> describe() {
    return {{"slip-wall",
             BoundaryRole::slip_wall,
             {},
             {{"normal", "The true normal of a straight-sided wall, of any length and either sign.",
               Quality::direction, nullptr, "the mesh's"}}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    const auto normal = point.vector(true_normal);
    if (!in_any_lane(typename Face::Real(0.0) < dot(normal, normal))) return Symmetry::value(point);
    return point.against(deflect(point, normal, 2.0), 0.5);
  }
};

}  // namespace bowshock
