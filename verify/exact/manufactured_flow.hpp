#pragma once

#include <vector>

#include "core/settings.hpp"
#include "verify/exact/formula.hpp"

namespace bowshock::verify {

/// Any smooth flow of order one, and the source that makes it solve the Navier-Stokes equations.
/// The equations are written out afresh here, and share no code with the solver's.
struct ManufacturedFlow {
  Formula density;
  /// A component for each dimension.
  std::vector<Formula> velocity;
  Formula temperature;
  bool axisymmetric = false;
  /// At a temperature of one.
  double viscosity = 0.02;

  /// Density, momentum and total energy.
  [[nodiscard]] std::vector<Formula> conserved() const;
  /// With the flow as the initial state, and without shock capturing.
  [[nodiscard]] Settings settings(int order) const;
};

}  // namespace bowshock::verify
