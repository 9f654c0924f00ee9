#pragma once

#include <vector>

#include "core/settings.hpp"
#include "physics/real_gas/mechanism.hpp"
#include "physics/real_gas/mixture.hpp"

// A real gas as the host sets it up, in SI units.

namespace bowshock {

struct RealGas {
  Mechanism mechanism;
  Mixture mixture;
};

inline bool reacts(const GasSettings& gas) { return gas.model == "reacting"; }
inline bool is_in_equilibrium(const GasSettings& gas) { return gas.model == "equilibrium-air"; }

/// The keys of Freestream::carried, which are columns of the results too.
std::string fraction_name(const std::string& species);
inline const std::string vibration_name = "vibrational_temperature";

GasSettings air_in_equilibrium();
/// Throws InputError for a mechanism that no kernels were compiled for.
GasSettings reacting_gas(const Mechanism& mechanism, int temperatures);

/// With the host's pointers, and units of one.
GasTables tables_of(const GasSettings& gas);

/// Of a real gas with the stream's composition, which in equilibrium follows the state.
double pressure_at(const GasSettings& gas, double density, double temperature);
double density_at(const GasSettings& gas, double pressure, double temperature);
/// Gives `gamma` and `gas_constant` the values of this state, for the estimates that go by them.
void fit_constants(GasSettings& gas, const Freestream& state);

/// With the stream's composition frozen.
double frozen_viscosity(const GasSettings& gas, double temperature);
double frozen_enthalpy(const GasSettings& gas, double temperature);

}  // namespace bowshock
