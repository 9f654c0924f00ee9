#pragma once

#include <string>
#include <vector>

#include "core/settings.hpp"

namespace bowshock {

std::vector<std::string> gas_names();
/// Calorically perfect, with the properties it has near room temperature. Throws InputError for a
/// name that is not in `gas_names`.
GasSettings named_gas(const std::string& name);

/// Where a real gas may pass for a perfect one, in K. Below it Sutherland's law is about a tenth
/// off, and above it the specific heat is about a quarter off or the gas begins to break up.
struct GasRange {
  std::string name;
  double coldest;
  double hottest;
};

/// Of the known gas that has these constants, if any does.
std::optional<GasRange> range_of_perfect_gas(const GasSettings& gas);

struct AtmosphereState {
  double temperature = 0.0;
  double pressure = 0.0;
};

/// The US Standard Atmosphere 1976 at a geometric altitude from -5 to 86 km, in metres. The
/// temperature is the molecular-scale one, which gives the standard's density in a perfect gas.
AtmosphereState standard_atmosphere(double altitude);

}  // namespace bowshock
