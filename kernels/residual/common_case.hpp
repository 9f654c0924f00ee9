#pragma once

#include <type_traits>

#include "kernels/lean_mapping.hpp"

namespace bowshock {

/// Calls body(equations, near_shock, n). Most tiles of most runs hold a viscous gas, away from any
/// shock or axis, with the default flux, at P2 to P4. On a CPU those get all that as constants,
/// which leaves their pointwise loop without branches or address arithmetic. A real gas spends its
/// time elsewhere.
template <class Map, class Equations, class Body>
BOWSHOCK_INLINE void favor_common_case(const Equations& equations, bool near_shock, int n,
                                       const Body& body) {
  if constexpr (Equations::is_perfect && !std::is_same_v<typename Map::Real, double>) {
    Equations common = equations;
    Physics& physics = common.physics;
    if (physics.viscous && !near_shock && !physics.axisymmetric &&
        physics.flux == Flux::automatic) {
      physics.viscous = true;
      physics.axisymmetric = false;
      physics.flux = Flux::automatic;
      if (n == 3) return body(common, false, std::integral_constant<int, 3>());
      if (n == 4) return body(common, false, std::integral_constant<int, 4>());
      if (n == 5) return body(common, false, std::integral_constant<int, 5>());
    }
  }
  body(equations, near_shock, n);
}

}  // namespace bowshock
