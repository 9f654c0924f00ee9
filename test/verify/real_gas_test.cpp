#include "physics/real_gas/real_gas.hpp"

#include <gmock/gmock.h>

#include "physics/flow_state.hpp"
#include "physics/model.hpp"
#include "physics/real_gas/equilibrium.hpp"
#include "physics/real_gas/equilibrium_table.hpp"
#include "physics/real_gas/kinetics.hpp"
#include "physics/real_gas/transport.hpp"
#include "test/support/numbers.hpp"
#include "verify/cases/random_flows.hpp"
#include "verify/exact/cantera_values.hpp"

namespace bowshock::verify {
namespace {

using Five = Vector<double, 5>;

const Mixture& air() {
  static const Mixture mixture = make_mixture(five_species_air());
  return mixture;
}

Five fractions_of(const cantera::Gas& gas) {
  return tabulate<5>([&](int s) { return gas.fractions[s]; });
}

Freestream stream_of(const cantera::Gas& given, const GasSettings& gas) {
  Freestream stream{given.density, given.pressure, {1.0, 0.0, 0.0}};
  for (int s = 0; s < 5; ++s) stream.carried[carried_names(gas)[s]] = given.fractions[s];
  return stream;
}

TEST(ReactingAir, HasCanterasPropertiesAndRates) {
  for (const auto& [gas, energy, specific_heat, rates] : cantera::states) {
    SCOPED_TRACE(gas.temperature);
    const Five fractions = fractions_of(gas);
    const double rigid = weigh(fractions, air().rigid_heats);
    EXPECT_NEAR(
        gas.density * gas.temperature * weigh(fractions, air().gas_constants) / gas.pressure, 1.0,
        1e-6);
    EXPECT_NEAR((weigh(fractions, air().latent_energies) + rigid * gas.temperature +
                 dot(fractions, excitations<5>(air(), gas.temperature))) /
                    energy,
                1.0, 1e-6);
    EXPECT_NEAR(
        (rigid + dot(fractions, excitation_heats<5>(air(), gas.temperature))) / specific_heat, 1.0,
        1e-6);
    const Five one = production_rates<false>(air(), gas.density * fractions, gas.temperature, 0.0);
    const Five two =
        production_rates<true>(air(), gas.density * fractions, gas.temperature, gas.temperature);
    for (int s = 0; s < 5; ++s) {
      EXPECT_NEAR(one[s] / rates[s], 1.0, 1e-4) << s;
      EXPECT_NEAR(two[s] / rates[s], 1.0, 1e-4) << s;
    }
  }
}

TEST(ReactingAir, FindsItsTemperaturesAgain) {
  for (const int temperatures : {1, 2}) {
    const GasSettings gas = reacting_gas(five_species_air(), temperatures);
    for (const cantera::Mixed& given : cantera::states) {
      for (const double vibration : {60.0, 300.0, 2000.0, 14000.0}) {
        Freestream stream = stream_of(given.gas, gas);
        stream.carried[vibration_name] = vibration;
        const FlowState state = flow_state(gas, conserved_values(gas, stream, 3));
        EXPECT_NEAR(state.temperature / given.gas.temperature, 1.0, 1e-6);
        EXPECT_NEAR(state.carried.back(), temperatures == 2 ? vibration : given.gas.fractions[4],
                    1e-6 * vibration);
      }
    }
  }
}

TEST(ReactingAir, DissociatesAtTheMeanOfItsTemperatures) {
  const Five oxygen{0.0, 0.01, 0.0, 0.0, 0.0};
  EXPECT_NEAR(production_rates<true>(air(), oxygen, 9000.0, 4000.0)[4] /
                  production_rates<false>(air(), oxygen, 6000.0, 0.0)[4],
              1.0, 1e-12);
}

TEST(ReactingAir, RelaxesInMillikanAndWhitesTimeAndParks) {
  // Nitrogen at an atmosphere. Their line gives 6.75e-6 s at 5,000 K, and at 20,000 K 5.65e-8 s, to
  // which Park's collisions add 3.74e-8 s.
  for (const auto& [temperature, time] : {std::pair{5000.0, 6.75e-6}, {20000.0, 9.39e-8}}) {
    const double density = 101325.0 / (air().gas_constants[0] * temperature);
    const double lag = density * excitations<5>(air(), temperature)[0];
    EXPECT_NEAR(lag / relaxation_rate(air(), Five{density}, temperature, Five{}) / time, 1.0, 0.01);
  }
}

TEST(ReactingAir, DiffusesNoMassOnTheWhole) {
  for (const cantera::Mixed& given : cantera::states) {
    const test::Numbers r = test::random_numbers(4, static_cast<int>(given.gas.temperature));
    const Five fractions = fractions_of(given.gas);
    const Five fluxes =
        transport_of(air(), fractions, given.gas.temperature)
            .spreading(fractions, {r[0], r[1], r[2], r[3], -r[0] - r[1] - r[2] - r[3]});
    EXPECT_NEAR(dot(fluxes, Five{1.0, 1.0, 1.0, 1.0, 1.0}), 0.0,
                1e-7 * std::sqrt(dot(fluxes, fluxes)));
  }
}

TEST(EquilibriumAir, IsCanteras) {
  const GasSettings gas = air_in_equilibrium();
  const double cold = weigh(Five{0.767, 0.233}, air().latent_energies);
  for (const auto& [given, energy, sound_speed] : cantera::equilibria) {
    SCOPED_TRACE(testing::Message() << given.temperature << " K, " << given.pressure << " Pa");
    const FlowState state = flow_state(
        gas, std::vector{given.density, given.density, 0.0, given.density * (energy - cold + 0.5)});
    EXPECT_NEAR(state.temperature / given.temperature, 1.0, 1e-3);
    EXPECT_NEAR(state.pressure / given.pressure, 1.0, 1e-3);
    EXPECT_NEAR(state.mach * sound_speed, 1.0, 2e-3);
    EXPECT_THAT(state.carried, testing::Pointwise(testing::DoubleNear(1e-3), given.fractions));
    EXPECT_NEAR(density_at(gas, given.pressure, given.temperature) / given.density, 1.0, 1e-5);
    EXPECT_NEAR(
        flow_state(gas, conserved_values(gas, stream_of(given, gas), 2)).pressure / given.pressure,
        1.0, 1e-9);
  }
}

TEST(EquilibriumAir, IsAPerfectGasAt50Kelvin) {
  const GasSettings gas = air_in_equilibrium();
  const FlowState state =
      flow_state(gas, conserved_values(gas, {0.1, 0.1 * 288.19 * 50.0, {1.0, 0.0, 0.0}}, 2));
  EXPECT_NEAR(state.temperature, 50.0, 0.01);
  EXPECT_NEAR(state.mach * std::sqrt(1.4 * 288.19 * 50.0), 1.0, 1e-3);
}

TEST(EquilibriumAir, HasOneStateByEnergyAndByPressure) {
  const EquilibriumTable table{equilibrium_table().data()};
  Dice dice(1);
  // The ranges reach beyond the table's at every edge.
  for (int trial = 0; trial < 20000; ++trial) {
    const double density = dice.scale(1e-12, 1e5);
    const double energy = dice.scale(1e3, 1e9);
    const double ratio = table.at_energy(density, energy).row[EquilibriumTable::pressure];
    ASSERT_NEAR(table.at_pressure(density, ratio * energy).row[EquilibriumTable::pressure] / ratio,
                1.0, 1e-9)
        << density << " kg/m^3, " << energy << " J/kg";
  }
}

TEST(EquilibriumAir, HasTheMeasuredTransportOfAir) {
  struct Known {
    double temperature;
    double viscosity;
    double conductivity;
  };
  // At an atmosphere, from Lemmon and Jacobsen (Int. J. Thermophys. 25, 2004).
  for (const Known& known :
       {Known{300.0, 1.854e-5, 0.0264}, {600.0, 3.077e-5, 0.0460}, {1000.0, 4.328e-5, 0.0677}}) {
    const double density = density_at(air_in_equilibrium(), 101325.0, known.temperature);
    const double energy = equilibrium_air(density, known.temperature).energy;
    const double heat = equilibrium_air(density, known.temperature + 1.0).energy - energy;
    const auto row = EquilibriumTable{equilibrium_table().data()}.at_energy(density, energy).row;
    const double viscosity = row[EquilibriumTable::viscosity];
    EXPECT_NEAR(viscosity / known.viscosity, 1.0, 0.02);
    EXPECT_NEAR(row[EquilibriumTable::conduction_by_energy] * viscosity * heat / known.conductivity,
                1.0, 0.05);
  }
}

}  // namespace
}  // namespace bowshock::verify
