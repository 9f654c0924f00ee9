#include "physics/real_gas/real_gas.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "physics/model.hpp"
#include "physics/real_gas/equilibrium.hpp"
#include "physics/real_gas/transport.hpp"

namespace bowshock {
namespace {

GasSettings settings_of(const char* model, const Mechanism& mechanism) {
  GasSettings gas;
  gas.model = model;
  gas.real = std::make_shared<const RealGas>(RealGas{mechanism, make_mixture(mechanism)});
  gas.composition = mechanism.composition;
  if (!gas.composition.empty()) gas.gas_constant = pressure_at(gas, 1.0, 300.0) / 300.0;
  return gas;
}

/// Calls visit(fractions) with a Vector of the stream's.
template <int Count = Mixture::most_species, class Visit>
double with_composition(const GasSettings& gas, const Visit& visit) {
  if constexpr (Count > 2) {
    if (gas.composition.size() < Count) return with_composition<Count - 1>(gas, visit);
  }
  return visit(tabulate<Count>([&](int s) { return gas.composition.at(s); }));
}

template <int Count>
double enthalpy_of(const Mixture& mixture, const Vector<double, Count>& fractions,
                   double temperature) {
  return dot(fractions, excitations<Count>(mixture, temperature)) +
         temperature *
             (weigh(fractions, mixture.rigid_heats) + weigh(fractions, mixture.gas_constants));
}

}  // namespace

std::string fraction_name(const std::string& species) { return "mass_fraction_" + species; }

GasSettings air_in_equilibrium() { return settings_of("equilibrium-air", five_species_air()); }

GasSettings reacting_gas(const Mechanism& mechanism, int temperatures) {
  const int count = static_cast<int>(mechanism.species.size());
  std::string counts;
  bool is_compiled = false;
  for (const Model* model : gas_models()) {
    if (model->temperatures != temperatures) continue;
    counts += fmt::format("{}{}", counts.empty() ? "" : " or ", model->species);
    is_compiled = is_compiled || model->species == count;
  }
  if (!is_compiled)
    throw InputError(fmt::format("it has {} species, and this build solves for {}", count, counts));
  for (const Species& species : mechanism.species) {
    if (temperatures == 2 && species.atom_count() > 2) {
      throw InputError(species.name +
                       " has more than two atoms, and no law is known here for its relaxation; set "
                       "gas.temperatures = 1");
    }
  }
  GasSettings gas = settings_of("reacting", mechanism);
  gas.temperatures = temperatures;
  return gas;
}

GasTables tables_of(const GasSettings& gas) {
  GasTables tables;
  if (!gas.real) return tables;
  tables.mixture = &gas.real->mixture;
  if (is_in_equilibrium(gas)) tables.equilibrium = equilibrium_table().data();
  for (int s = 0; s < static_cast<int>(gas.composition.size()); ++s)
    tables.stream_latent += gas.composition[s] * tables.mixture->latent_energies[s];
  return tables;
}

double pressure_at(const GasSettings& gas, double density, double temperature) {
  if (is_in_equilibrium(gas)) return equilibrium_air(density, temperature).pressure;
  return density * temperature * with_composition(gas, [&](const auto& fractions) {
           return weigh(fractions, gas.real->mixture.gas_constants);
         });
}

double density_at(const GasSettings& gas, double pressure, double temperature) {
  // The molar mass changes so slowly with density that each pass gains a digit.
  double density = pressure / (gas.gas_constant * temperature);
  for (int pass = 0; pass < 16; ++pass)
    density *= pressure / pressure_at(gas, density, temperature);
  return density;
}

void fit_constants(GasSettings& gas, const Freestream& state) {
  Freestream moving = state;
  moving.velocity = {1.0, 0.0, 0.0};
  const FlowState own = flow_state(gas, conserved_values(gas, moving, 2));
  gas.gas_constant = state.pressure / (state.density * own.temperature);
  gas.gamma = state.density / (state.pressure * own.mach * own.mach);
}

double frozen_viscosity(const GasSettings& gas, double temperature) {
  return with_composition(gas, [&](const auto& fractions) {
    return transport_of(gas.real->mixture, fractions, temperature).viscosity;
  });
}

double frozen_enthalpy(const GasSettings& gas, double temperature) {
  return with_composition(gas, [&](const auto& fractions) {
    return enthalpy_of(gas.real->mixture, fractions, temperature);
  });
}

}  // namespace bowshock
