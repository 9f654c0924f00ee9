#pragma once

#include <tuple>

#include "physics/boundaries/adiabatic_wall.hpp"
#include "physics/boundaries/bow_shock.hpp"
#include "physics/boundaries/dirichlet.hpp"
#include "physics/boundaries/far_field.hpp"
#include "physics/boundaries/heat_flux_wall.hpp"
#include "physics/boundaries/isothermal_wall.hpp"
#include "physics/boundaries/pressure_outlet.hpp"
#include "physics/boundaries/radiative_wall.hpp"
#include "physics/boundaries/slip_wall.hpp"
#include "physics/boundaries/subsonic_inlet.hpp"
#include "physics/boundaries/supersonic_outlet.hpp"
#include "physics/boundaries/symmetry.hpp"

namespace bowshock {

/// The list of boundary conditions, each a BoundaryRule. Kernels know one by its place here.
using BoundaryRules =
    std::tuple<SlipWall, AdiabaticWall, IsothermalWall, RadiativeWall, HeatFluxWall, Symmetry,
               FarField, Dirichlet, SupersonicOutlet, SubsonicInlet, PressureOutlet, FittedShock>;

constexpr int boundary_rule_count = std::tuple_size_v<BoundaryRules>;

/// Returns visit(rule).
template <int Place = 0, class Visit>
BOWSHOCK_INLINE auto with_rule(int rule, const Visit& visit) {
  if constexpr (Place + 1 < boundary_rule_count) {
    if (rule != Place) return with_rule<Place + 1>(rule, visit);
  }
  return visit(std::tuple_element_t<Place, BoundaryRules>());
}

BOWSHOCK_INLINE Carrying carrying_of(int rule) {
  return with_rule(rule, [](auto chosen) { return decltype(chosen)::carrying; });
}

BOWSHOCK_INLINE bool holds_temperature(int rule) {
  return with_rule(rule, [](auto chosen) { return decltype(chosen)::holds_temperature; });
}

BOWSHOCK_INLINE bool admits_smoothing(int rule) {
  return with_rule(rule, [](auto chosen) { return decltype(chosen)::admits_smoothing; });
}

}  // namespace bowshock
