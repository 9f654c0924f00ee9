// Uses all that the API of version 0.1.0 offered, in the ways that a new member would break: by
// position and through structured bindings. It runs in the folder of that version's stored case.

#include <bowshock/bowshock.hpp>
#include <cmath>
#include <iostream>

int main() {
  bowshock::Flow moved("case.toml", {"scheme.order=2"});
  bowshock::Flow flow = std::move(moved);
  const auto [converged, reason, iterations, residual, boundaries, warnings] =
      flow.solve(bowshock::SolveOptions{"", "checkpoint.h5", false});
  const auto& [force, moment, cd, cl, heat_rate, mass_flow, points] = boundaries.at("wall");
  const auto& [position, wall_pressure, wall_temperature, heat_flux, shear] = points.at(0);
  const std::vector<std::optional<bowshock::GasState>> states =
      flow.sample({bowshock::Vector3{2.0, 0.5, 0.0}, {9.0, 9.0, 0.0}});
  const auto [density, velocity, pressure, temperature, mach] = states.at(0).value();
  std::cout.precision(9);
  std::cout << "lift " << cl.value() << ", Mach " << mach << '\n';

  // That version printed these two.
  const bool is_same =
      std::abs(*cl / 0.902650689 - 1.0) < 1e-3 && std::abs(mach / 0.748977295 - 1.0) < 1e-3;
  return converged && warnings.empty() && !states.at(1) && is_same ? 0 : 1;
}
