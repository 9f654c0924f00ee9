#pragma once

#include "mesh/generate/flow_estimates.hpp"
#include "physics/flow_state.hpp"

namespace bowshock::verify {

/// The stream behind the weak shock that turns it by `deflection`, in radians towards y (NACA
/// Report 1135).
inline Freestream behind_oblique_shock(const GasSettings& gas, const Freestream& ahead,
                                       double deflection) {
  const double speed = norm(ahead.velocity);
  const double turn = std::abs(deflection);
  const double angle =
      wedge_shock_angle({gas, {ahead.density, ahead.pressure, {speed, 0.0, 0.0}}, false, {}}, turn);
  const double normal = speed * std::sin(angle);
  const double squeeze = std::tan(angle) / std::tan(angle - turn);
  const double heading = std::atan2(ahead.velocity[1], ahead.velocity[0]) + deflection;
  return {squeeze * ahead.density,
          ahead.pressure + ahead.density * normal * normal * (1.0 - 1.0 / squeeze),
          (speed * std::cos(angle) / std::cos(angle - turn)) *
              Point{std::cos(heading), std::sin(heading), 0.0}};
}

}  // namespace bowshock::verify
