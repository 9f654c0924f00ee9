#pragma once

#include <vector>

#include "core/settings.hpp"

namespace bowshock {

/// The gas at one point, in the quantities that people read.
struct FlowState {
  double density = 0.0;
  Point velocity{};
  double pressure = 0.0;
  double temperature = 0.0;
  double mach = 0.0;
  /// See `carried_names`.
  std::vector<double> carried = {};
};

/// Always finite. A polynomial may dip below zero between the points at which the limiter holds it
/// positive: the Mach number is zero there, and without density so are velocity and temperature.
FlowState flow_state(const GasSettings& gas, const std::vector<double>& conserved);
FlowState flow_state(const GasSettings& gas, const Freestream& freestream);

/// The inverse, in the order of Model::variable_names.
std::vector<double> conserved_values(const GasSettings& gas, const Freestream& state, int dim);
/// Without what it carries.
Freestream state_at(const StateExpression& state, const Point& position, double time = 0.0);

double sound_speed(const GasSettings& gas, const Freestream& freestream);

/// Where the stream comes to rest without loss.
double total_temperature(const GasSettings& gas, const Freestream& freestream);
double total_pressure(const GasSettings& gas, const Freestream& freestream);

/// At constant pressure.
double specific_heat(const GasSettings& gas);
// A real gas keeps the free stream's composition for these two.
double enthalpy(const GasSettings& gas, double temperature);
double dynamic_viscosity(const GasSettings& gas, double temperature);

}  // namespace bowshock
