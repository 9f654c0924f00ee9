#pragma once

#include "core/settings.hpp"

// Theory of the stagnation point behind a normal shock.

namespace bowshock::verify {

/// Rayleigh's formula.
double pitot_pressure(const GasSettings& gas, const Freestream& stream);
/// Halfway between the pressures on the two sides of the shock.
double mid_shock_pressure(const GasSettings& gas, const Freestream& stream);
/// The rate at which the inviscid flow gains speed along the wall, by Newtonian theory.
double newtonian_gradient(const GasSettings& gas, const Freestream& stream, double radius);

/// From the similarity solution of the boundary layer, with the gas's own viscosity law (Fay and
/// Riddell 1958, without chemistry, solved rather than correlated).
double stagnation_heat_flux(const GasSettings& gas, const Freestream& stream,
                            double wall_temperature, double velocity_gradient, bool axisymmetric);

}  // namespace bowshock::verify
