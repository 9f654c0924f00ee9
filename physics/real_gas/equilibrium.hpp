#pragma once

#include <vector>

#include "physics/real_gas/mixture.hpp"

// Five-species air in chemical equilibrium, on the host and in SI units.

namespace bowshock {

struct EquilibriumAir {
  /// In the order of `five_species_air`.
  Vector<double, 5> fractions;
  double pressure;
  /// Per mass, and zero at absolute zero.
  double energy;
};

EquilibriumAir equilibrium_air(double density, double temperature);

/// The values of an EquilibriumTable, worked out at the first call.
const std::vector<double>& equilibrium_table();

}  // namespace bowshock
