#pragma once

#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// Lets in the waves of a given state, and lets the flow's own out, at any Mach number.
struct FarField : BoundaryRule {
  static constexpr Carrying carrying = Carrying::upwind;

  static std::vector<BoundaryDescription> describe() {
    return {{"far-field", BoundaryRole::state}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    return point.against(point.given_state(), 0.0);
  }

  /// A penalty would pin it to the free stream ever harder as the mesh is refined.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& /*point*/,
                                                         const typename Face::Values& /*flux*/) {
    return zeros<typename Face::Scalar, Face::dim + 2>();
  }
};

}  // namespace bowshock
