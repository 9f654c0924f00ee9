#include "verify/exact/manufactured_flow.hpp"

namespace bowshock::verify {
namespace {

using Field = std::vector<Formula>;

GasSettings gas_of(const ManufacturedFlow& flow) {
  return {1.4, 1.0, 0.72, std::nullopt, 1.5 * flow.viscosity, 0.5};
}

Formula pressure_of(const ManufacturedFlow& flow) {
  return gas_of(flow).gas_constant * flow.density * flow.temperature;
}

std::vector<Formula> source_of(const ManufacturedFlow& flow) {
  const GasSettings gas = gas_of(flow);
  const double specific_heat = gas.gamma * gas.gas_constant / (gas.gamma - 1.0);
  const Field& velocity = flow.velocity;
  const int dim = static_cast<int>(velocity.size());
  const Formula radius = Formula::variable(1);
  const auto divergence = [&](const Field& field) {
    Formula sum = flow.axisymmetric ? field[1] / radius : 0.0;
    for (int d = 0; d < dim; ++d) sum = sum + field[d].derivative(d);
    return sum;
  };

  const Field conserved = flow.conserved();
  const Formula pressure = pressure_of(flow);
  const Formula viscosity = gas.sutherland_coefficient * pow(flow.temperature, 1.5) /
                            (flow.temperature + gas.sutherland_temperature);
  const Formula compression = -2.0 / 3.0 * divergence(velocity);

  // (variable, direction)
  std::vector<Field> flux(dim + 2, Field(dim));
  for (int d = 0; d < dim; ++d) {
    Formula work;
    for (int i = 0; i < dim; ++i) {
      const Formula strain =
          velocity[i].derivative(d) + velocity[d].derivative(i) + (i == d ? compression : 0.0);
      flux[1 + i][d] =
          conserved[1 + i] * velocity[d] + (i == d ? pressure : 0.0) - viscosity * strain;
      work = work + strain * velocity[i];
    }
    flux[0][d] = conserved[1 + d];
    flux[dim + 1][d] =
        (conserved[dim + 1] + pressure) * velocity[d] -
        viscosity * (work + specific_heat / gas.prandtl * flow.temperature.derivative(d));
  }

  Field source;
  for (int v = 0; v < dim + 2; ++v) {
    source.push_back(conserved[v].derivative(Formula::time) + divergence(flux[v]));
  }
  if (flow.axisymmetric) {
    const Formula hoop_stress = viscosity * (2.0 * velocity[1] / radius + compression);
    source[2] = source[2] - (pressure - hoop_stress) / radius;
  }
  return source;
}

}  // namespace

std::vector<Formula> ManufacturedFlow::conserved() const {
  const GasSettings gas = gas_of(*this);
  Field variables{density};
  Formula energy = gas.gas_constant / (gas.gamma - 1.0) * temperature;
  for (const Formula& component : velocity) {
    variables.push_back(density * component);
    energy = energy + 0.5 * component * component;
  }
  variables.push_back(density * energy);
  return variables;
}

Settings ManufacturedFlow::settings(int order) const {
  Settings result;
  result.gas = gas_of(*this);
  result.shock.method = ShockMethod::none;
  result.physics.axisymmetric = axisymmetric;
  result.scheme.order = order;
  result.initial.density = density.expression();
  result.initial.pressure = pressure_of(*this).expression();
  for (std::size_t d = 0; d < velocity.size(); ++d) {
    result.initial.velocity[d] = velocity[d].expression();
  }
  for (const Formula& rate : source_of(*this)) result.source.push_back(rate.expression());
  return result;
}

}  // namespace bowshock::verify
