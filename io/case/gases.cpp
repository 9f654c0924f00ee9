#include "io/case/gases.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/error.hpp"
#include "io/case/problems.hpp"

namespace bowshock {
namespace {

struct KnownGas {
  const char* name;
  GasSettings gas;
  double coldest;
  double hottest;
};

// gamma, R, Prandtl number, no constant viscosity, and Sutherland's C and S; then the GasRange.
const std::array<KnownGas, 7> known_gases{{
    {"air", {}, 55.0, 2000.0},
    {"nitrogen", {1.4, 296.8, 0.72, {}, 1.401e-6, 107.0}, 55.0, 2000.0},
    {"oxygen", {1.4, 259.84, 0.72, {}, 1.753e-6, 139.0}, 80.0, 1500.0},
    {"hydrogen", {1.405, 4124.2, 0.69, {}, 6.899e-7, 97.0}, 150.0, 2000.0},
    {"helium", {5.0 / 3.0, 2077.1, 0.667, {}, 1.461e-6, 79.4}, 150.0, 12000.0},
    {"argon", {5.0 / 3.0, 208.13, 0.667, {}, 1.944e-6, 144.0}, 70.0, 8000.0},
    {"carbon-dioxide", {1.289, 188.92, 0.76, {}, 1.503e-6, 222.0}, 190.0, 700.0},
}};

/// Up to a geopotential height in m, the temperature changes by `lapse` K/m.
struct Layer {
  double top;
  double lapse;
};

constexpr std::array<Layer, 7> layers{{{11e3, -6.5e-3},
                                       {20e3, 0.0},
                                       {32e3, 1.0e-3},
                                       {47e3, 2.8e-3},
                                       {51e3, 0.0},
                                       {71e3, -2.8e-3},
                                       {85e3, -2.0e-3}}};

}  // namespace

std::vector<std::string> gas_names() {
  std::vector<std::string> names;
  for (const KnownGas& known : known_gases) names.emplace_back(known.name);
  return names;
}

GasSettings named_gas(const std::string& name) {
  for (const KnownGas& known : known_gases) {
    if (name == known.name) return known.gas;
  }
  throw InputError("no gas is called \"" + name + "\"; " + case_file::suggest(name, gas_names()));
}

std::optional<GasRange> range_of_perfect_gas(const GasSettings& gas) {
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= 0.01 * b; };
  for (const KnownGas& known : known_gases) {
    if (!is_near(gas.gamma, known.gas.gamma) || !is_near(gas.gas_constant, known.gas.gas_constant))
      continue;
    const bool has_its_law = !gas.constant_viscosity &&
                             is_near(gas.sutherland_temperature, known.gas.sutherland_temperature);
    return GasRange{known.name, has_its_law ? known.coldest : 0.0, known.hottest};
  }
  return std::nullopt;
}

AtmosphereState standard_atmosphere(double altitude) {
  constexpr double earth_radius = 6356766.0;
  constexpr double gravity_over_gas_constant = 9.80665 * 28.9644 / 8314.32;
  const double height = earth_radius * altitude / (earth_radius + altitude);

  AtmosphereState air{288.15, 101325.0};
  double base = 0.0;
  for (const Layer& layer : layers) {
    const double climb = std::min(height, layer.top) - base;
    const double temperature = air.temperature + layer.lapse * climb;
    air.pressure *= layer.lapse == 0.0 ? std::exp(-gravity_over_gas_constant * climb / temperature)
                                       : std::pow(air.temperature / temperature,
                                                  gravity_over_gas_constant / layer.lapse);
    air.temperature = temperature;
    base += climb;
  }
  return air;
}

}  // namespace bowshock
