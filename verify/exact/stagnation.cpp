#include "verify/exact/stagnation.hpp"

#include <vector>

#include "physics/flow_state.hpp"

namespace bowshock::verify {
namespace {

using Profile = std::vector<double>;

constexpr int layer_points = 1601;
constexpr double layer_step = 0.005;

double shock_pressure_ratio(const GasSettings& gas, const Freestream& stream) {
  const double mach = flow_state(gas, stream).mach;
  return (2.0 * gas.gamma * mach * mach - (gas.gamma - 1.0)) / (gas.gamma + 1.0);
}

double stagnation_density(const GasSettings& gas, const Freestream& stream) {
  return pitot_pressure(gas, stream) / (gas.gas_constant * total_temperature(gas, stream));
}

/// Solves (diffusion y')' + f y' - sink y + source = 0 from y = `wall` to y = 1.
Profile solve_layer(const Profile& diffusion, const Profile& f, const Profile& sink,
                    const Profile& source, double wall) {
  constexpr double h = layer_step;
  // y[i] = offset[i] + slope[i] * y[i + 1]
  Profile offset(layer_points, wall);
  Profile slope(layer_points, 0.0);
  for (int i = 1; i + 1 < layer_points; ++i) {
    const double below = 0.5 * (diffusion[i - 1] + diffusion[i] - h * f[i]) / (h * h);
    const double above = 0.5 * (diffusion[i + 1] + diffusion[i] + h * f[i]) / (h * h);
    const double pivot = below + above + sink[i] - below * slope[i - 1];
    slope[i] = above / pivot;
    offset[i] = (source[i] + below * offset[i - 1]) / pivot;
  }
  Profile y(layer_points, 1.0);
  for (int i = layer_points - 2; i >= 0; --i) y[i] = offset[i] + slope[i] * y[i + 1];
  return y;
}

}  // namespace

double pitot_pressure(const GasSettings& gas, const Freestream& stream) {
  const double mach = flow_state(gas, stream).mach;
  const double ratio = shock_pressure_ratio(gas, stream);
  return stream.pressure * ratio *
         std::pow(0.5 * (gas.gamma + 1.0) * mach * mach / ratio, gas.gamma / (gas.gamma - 1.0));
}

double mid_shock_pressure(const GasSettings& gas, const Freestream& stream) {
  return 0.5 * stream.pressure * (1.0 + shock_pressure_ratio(gas, stream));
}

double newtonian_gradient(const GasSettings& gas, const Freestream& stream, double radius) {
  return std::sqrt(2.0 * (pitot_pressure(gas, stream) - stream.pressure) /
                   stagnation_density(gas, stream)) /
         radius;
}

// With u = f' the velocity and g the temperature, both over their values at the edge:
//   (C u')' + f u' + beta (g - u^2) = 0,   (C g' / Pr)' + f g' = 0,   C = rho mu / (rho mu)_edge.
double stagnation_heat_flux(const GasSettings& gas, const Freestream& stream,
                            double wall_temperature, double velocity_gradient, bool axisymmetric) {
  const double edge = total_temperature(gas, stream);
  const double edge_viscosity = dynamic_viscosity(gas, edge);
  const double beta = axisymmetric ? 0.5 : 1.0;
  const Profile zero(layer_points, 0.0);
  Profile u(layer_points, 1.0);
  Profile g = u;
  Profile f = zero;
  Profile friction = zero;
  Profile conduction = zero;
  Profile sink = zero;
  Profile source = zero;
  for (int sweep = 0; sweep < 60; ++sweep) {
    for (int i = 0; i < layer_points; ++i) {
      if (i > 0) f[i] = f[i - 1] + 0.5 * layer_step * (u[i - 1] + u[i]);
      friction[i] = dynamic_viscosity(gas, g[i] * edge) / (g[i] * edge_viscosity);
      conduction[i] = friction[i] / gas.prandtl;
      sink[i] = 2.0 * beta * u[i];
      source[i] = beta * (g[i] + u[i] * u[i]);
    }
    u = solve_layer(friction, f, sink, source, 0.0);
    g = solve_layer(conduction, f, zero, zero, wall_temperature / edge);
  }
  const double wall_flux = 0.5 * (conduction[0] + conduction[1]) * (g[1] - g[0]) / layer_step;
  return wall_flux * specific_heat(gas) * edge *
         std::sqrt(velocity_gradient / beta * stagnation_density(gas, stream) * edge_viscosity);
}

}  // namespace bowshock::verify
