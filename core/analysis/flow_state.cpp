#include "core/analysis/flow_state.hpp"

#include <cmath>

namespace bowshock {

FlowState flow_state(const GasSettings& gas, const Freestream& freestream) {
  FlowState state{freestream.density, freestream.velocity, freestream.pressure};
  if (state.density <= 0.0) return state;
  state.temperature = state.pressure / (gas.gas_constant * state.density);
  if (state.pressure > 0.0) {
    state.mach = norm(state.velocity) / std::sqrt(gas.gamma * state.pressure / state.density);
  }
  return state;
}

FlowState flow_state(const GasSettings& gas, const std::vector<double>& conserved) {
  Freestream primitive;
  primitive.density = conserved.front();
  for (std::size_t d = 0; d + 2 < conserved.size() && primitive.density > 0.0; ++d) {
    primitive.velocity[d] = conserved[d + 1] / primitive.density;
  }
  const double kinetic = 0.5 * primitive.density * dot(primitive.velocity, primitive.velocity);
  primitive.pressure = (gas.gamma - 1.0) * (conserved.back() - kinetic);
  return flow_state(gas, primitive);
}

double specific_heat(const GasSettings& gas) {
  return gas.gamma * gas.gas_constant / (gas.gamma - 1.0);
}

double dynamic_viscosity(const GasSettings& gas, double temperature) {
  return gas.constant_viscosity.value_or(gas.sutherland_coefficient * std::pow(temperature, 1.5) /
                                         (temperature + gas.sutherland_temperature));
}

}  // namespace bowshock
