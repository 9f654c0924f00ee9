#include "physics/real_gas/equilibrium.hpp"

#include <algorithm>

#include "physics/real_gas/equilibrium_table.hpp"
#include "physics/real_gas/transport.hpp"

namespace bowshock {
namespace {

enum { n2, o2, no, n, o, count };
using Table = EquilibriumTable;
using Fractions = Vector<double, count>;

struct Air {
  Mixture mixture = make_mixture(five_species_air());
  Fractions cold =
      tabulate<count>([given = five_species_air().composition](int s) { return given[s]; });
};

const Air& air() {
  static const Air once;
  return once;
}

Fractions composition(double density, double temperature) {
  const Mixture& mixture = air().mixture;
  const Fractions& cold = air().cold;
  // Colder air holds under a part in a billion of anything new, and the constants would overflow.
  if (temperature < 400.0) return cold;
  const Fractions g = potentials<count>(mixture, temperature);
  const double binds_nitrogen = std::exp(2.0 * g[n] - g[n2]);
  const double binds_oxygen = std::exp(2.0 * g[o] - g[o2]);
  const double binds_both = std::exp(g[n] + g[o] - g[no]);
  // Each element's balance is a quadratic in its atoms. Nitric oxide couples the two but weakly.
  const auto atoms = [&](int molecule, double binding, double partners) {
    const double total = 2.0 * density * cold[molecule] / mixture.molar_masses[molecule];
    const double linear = 1.0 + binds_both * partners;
    return 2.0 * total / (linear + std::sqrt(linear * linear + 8.0 * binding * total));
  };
  double nitrogen = 0.0;
  double oxygen = 0.0;
  for (double before = -1.0; std::abs(oxygen - before) > 1e-14 * oxygen;) {
    before = oxygen;
    nitrogen = atoms(n2, binds_nitrogen, oxygen);
    oxygen = atoms(o2, binds_oxygen, nitrogen);
  }
  const Fractions moles{binds_nitrogen * nitrogen * nitrogen, binds_oxygen * oxygen * oxygen,
                        binds_both * nitrogen * oxygen, nitrogen, oxygen};
  return tabulate<count>([&](int s) { return moles[s] * mixture.molar_masses[s] / density; });
}

Fractions energies(double temperature) {
  const Mixture& mixture = air().mixture;
  const Fractions excited = excitations<count>(mixture, temperature);
  return tabulate<count>([&](int s) {
    return mixture.latent_energies[s] + mixture.rigid_heats[s] * temperature + excited[s];
  });
}

/// The derivative of everything by the logarithm of density or of temperature.
EquilibriumAir slope(double density, double temperature, bool by_density) {
  constexpr double step = 1e-5;
  const auto at = [&](double factor) {
    return by_density ? equilibrium_air(density * factor, temperature)
                      : equilibrium_air(density, temperature * factor);
  };
  const EquilibriumAir more = at(1.0 + step);
  const EquilibriumAir less = at(1.0 - step);
  return {(0.5 / step) * (more.fractions - less.fractions),
          (0.5 / step) * (more.pressure - less.pressure),
          (0.5 / step) * (more.energy - less.energy)};
}

Table::Row<double> properties(double density, double temperature) {
  const Mixture& mixture = air().mixture;
  const EquilibriumAir gas = equilibrium_air(density, temperature);
  const EquilibriumAir denser = slope(density, temperature, true);
  const EquilibriumAir hotter = slope(density, temperature, false);
  const double pressure_per_energy = hotter.pressure / (density * hotter.energy);
  const double sound_squared =
      (denser.pressure + pressure_per_energy * (gas.pressure - density * denser.energy)) / density;

  // Species diffuse down the gradient of temperature, and carry their enthalpy. The pressure is
  // taken as level, as it is across a boundary layer.
  const auto transport = transport_of(mixture, gas.fractions, temperature);
  const Fractions shift =
      (1.0 / temperature) *
      (hotter.fractions - (hotter.pressure / denser.pressure) * denser.fractions);
  const Fractions spreading = transport.spreading(gas.fractions, shift);
  const double conductivity =
      transport.conductivity +
      transport.excitation_diffusion *
          dot(gas.fractions, excitation_heats<count>(mixture, temperature)) +
      dot(spreading, energies(temperature)) + temperature * weigh(spreading, mixture.gas_constants);
  const double conduction = conductivity / transport.viscosity * temperature / hotter.energy;
  return {std::log(gas.pressure / (density * gas.energy)),
          temperature / gas.energy,
          sound_squared / gas.energy,
          transport.viscosity,
          conduction,
          -conduction * denser.energy / gas.energy,
          0.0};
}

/// Where `measure` of the air is `target`: by the secant rule, from a slightly colder temperature.
double temperature_at(double density, double EquilibriumAir::*measure, double target,
                      double colder) {
  double before = colder;
  double miss_before = equilibrium_air(density, before).*measure - target;
  double now = 1.002 * colder;
  while (std::abs(now - before) > 1e-7 * now) {
    const double miss = equilibrium_air(density, now).*measure - target;
    const double next = now - miss * (now - before) / (miss - miss_before);
    before = now;
    miss_before = miss;
    now = std::clamp(next, 0.9 * now, 1.1 * now);
  }
  return now;
}

/// Turns values into the coefficients of a spline that meets them to fourth order.
std::vector<double> sharpened(const std::vector<double>& values, std::size_t stride,
                              std::size_t length) {
  std::vector<double> result = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t place = i / stride % length;
    if (place > 0 && place + 1 < length)
      result[i] -= (values[i - stride] - 2.0 * values[i] + values[i + stride]) / 8.0;
  }
  return result;
}

std::vector<double> make_table() {
  std::vector<double> values;
  for (int i = 0; i < Table::densities; ++i) {
    const double density = std::exp(Table::first_density + i * Table::density_step);
    double by_energy = 9.0;
    double by_pressure = 9.0;
    for (int j = 0; j < Table::energies; ++j) {
      const double energy = std::exp(Table::first_energy + j * Table::energy_step);
      by_energy = temperature_at(density, &EquilibriumAir::energy, energy, by_energy);
      by_pressure = temperature_at(density, &EquilibriumAir::pressure,
                                   density * energy / Table::cold_energy, by_pressure);
      Table::Row<double> row = properties(density, by_energy);
      row[Table::place_at_pressure] =
          j + std::log(equilibrium_air(density, by_pressure).energy / energy) / Table::energy_step;
      values.insert(values.end(), row.entries, row.entries + Table::width);
    }
  }
  return sharpened(sharpened(values, Table::width, Table::energies),
                   std::size_t{Table::width} * Table::energies, Table::densities);
}

}  // namespace

EquilibriumAir equilibrium_air(double density, double temperature) {
  const auto& [mixture, cold] = air();
  const Fractions fractions = composition(density, temperature);
  return {fractions, density * temperature * weigh(fractions, mixture.gas_constants),
          dot(fractions, energies(temperature)) - weigh(cold, mixture.latent_energies)};
}

const std::vector<double>& equilibrium_table() {
  static const std::vector<double> once = make_table();
  return once;
}

}  // namespace bowshock
