#pragma once

#include "physics/real_gas/mechanism.hpp"

namespace bowshock {

/// Pi times the collision integrals (1,1) and (2,2), in m².
struct CrossSections {
  double diffusion;
  double viscosity;
};

/// Wright's among the species of air, and else Lennard-Jones's. Throws InputError without either.
CrossSections cross_sections(const Species& a, const Species& b, double temperature);

/// Pressure times relaxation time is exp(a (T^(-1/3) - b) - 18.42) atm s (Millikan and White, J.
/// Chem. Phys. 39, 1963).
struct RelaxationFit {
  double a;
  double b;
};

/// `quantum` is the molecule's, in K.
RelaxationFit relaxation_fit(const Species& molecule, const Species& partner, double quantum);

}  // namespace bowshock
