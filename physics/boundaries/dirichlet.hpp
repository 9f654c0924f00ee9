#pragma once

#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// Holds the whole state.
struct Dirichlet : BoundaryRule {
  static constexpr Carrying carrying = Carrying::fixed;

  static std::vector<BoundaryDescription> describe() {
    return {{"dirichlet", BoundaryRole::state}, {"supersonic-inlet", BoundaryRole::state}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    return point.against(point.given_state(), 1.0);
  }
};

}  // namespace bowshock
