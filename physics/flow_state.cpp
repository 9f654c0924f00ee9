#include "physics/flow_state.hpp"

#include <cmath>

#include "physics/model.hpp"

namespace bowshock {

FlowState flow_state(const GasSettings& gas, const Freestream& freestream) {
  FlowState state{freestream.density, freestream.velocity, freestream.pressure};
  if (state.density <= 0.0) return state;
  state.temperature = state.pressure / (gas.gas_constant * state.density);
  if (state.pressure > 0.0) state.mach = norm(state.velocity) / sound_speed(gas, freestream);
  return state;
}

FlowState flow_state(const GasSettings& gas, const std::vector<double>& conserved) {
  return model_named(gas.model).flow_state(gas, conserved);
}

std::vector<double> conserved_values(const GasSettings& gas, const Freestream& state, int dim) {
  std::vector<double> values{state.density};
  for (int d = 0; d < dim; ++d) values.push_back(state.density * state.velocity[d]);
  values.push_back(state.pressure / (gas.gamma - 1.0) +
                   0.5 * state.density * dot(state.velocity, state.velocity));
  for (const Carried& carried : model_named(gas.model).carried) {
    const auto found = state.carried.find(carried.name);
    values.push_back(found == state.carried.end() ? 0.0 : state.density * found->second);
  }
  return values;
}

Freestream state_at(const StateExpression& state, const Point& position, double time) {
  Freestream values{state.density(position, time), state.pressure(position, time)};
  for (int d = 0; d < 3; ++d) values.velocity[d] = state.velocity[d](position, time);
  return values;
}

double sound_speed(const GasSettings& gas, const Freestream& freestream) {
  return std::sqrt(gas.gamma * freestream.pressure / freestream.density);
}

double total_temperature(const GasSettings& gas, const Freestream& freestream) {
  return flow_state(gas, freestream).temperature +
         0.5 * dot(freestream.velocity, freestream.velocity) / specific_heat(gas);
}

double total_pressure(const GasSettings& gas, const Freestream& freestream) {
  const double heating =
      total_temperature(gas, freestream) / flow_state(gas, freestream).temperature;
  return freestream.pressure * std::pow(heating, gas.gamma / (gas.gamma - 1.0));
}

double specific_heat(const GasSettings& gas) {
  return gas.gamma * gas.gas_constant / (gas.gamma - 1.0);
}

double dynamic_viscosity(const GasSettings& gas, double temperature) {
  return gas.constant_viscosity.value_or(gas.sutherland_coefficient * std::pow(temperature, 1.5) /
                                         (temperature + gas.sutherland_temperature));
}

}  // namespace bowshock
