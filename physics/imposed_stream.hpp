#pragma once

#include <algorithm>

#include "physics/flow_state.hpp"

namespace bowshock {

inline bool imposes_velocity(const BoundarySettings& boundary, const Point& velocity) {
  const VectorExpression& given = boundary.state.velocity;
  return imposes_state(boundary.type) &&
         std::all_of(given.begin(), given.end(),
                     [](const Expression& part) { return part.is_constant(); }) &&
         state_at(boundary.state, {}).velocity == velocity;
}

inline bool imposes_stream(const BoundarySettings& boundary, const Freestream& stream) {
  const auto is = [](const Expression& formula, double value) {
    return formula.is_constant() && std::abs(formula({}) - value) <= 1e-6 * value;
  };
  return imposes_velocity(boundary, stream.velocity) &&
         is(boundary.state.density, stream.density) &&
         is(boundary.state.pressure, stream.pressure) &&
         std::all_of(boundary.state.carried.begin(), boundary.state.carried.end(),
                     [&](const auto& entry) {
                       const auto own = stream.carried.find(entry.first);
                       return own != stream.carried.end() && is(entry.second, own->second);
                     });
}

}  // namespace bowshock
