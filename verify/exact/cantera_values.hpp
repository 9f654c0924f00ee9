#pragma once

#include <array>
#include <vector>

// Five-species air at one temperature as Cantera has it, in SI units. Energies count from the
// elements at 298.15 K.

namespace bowshock::verify::cantera {

struct Gas {
  double density;
  double temperature;
  double pressure;
  /// Of N2, O2, NO, N and O.
  std::array<double, 5> fractions;
};

struct Mixed {
  Gas gas;
  double energy;
  double specific_heat;
  /// Of mass per volume.
  double rates[5];  // NOLINT(modernize-avoid-c-arrays): it needs no braces of its own.
};

struct Settled {
  Gas gas;
  double energy;
  double sound_speed;
};

struct Station {
  Gas gas;
  double x;
  double speed;
};

struct Stagnation {
  Gas gas;
  /// Over the root of the velocity gradient.
  double heat_flux;
};

/// Of random composition.
extern const std::vector<Mixed> states;
extern const std::vector<Settled> equilibria;
/// Behind a normal shock at 4,300 m/s, 0.0015 kg/m³ and 300 K.
extern const std::vector<Station> relaxation;
/// In equilibrium, on a sphere at 500 K in a stream of 5,000 m/s, 0.001 kg/m³ and 200 K.
extern const Stagnation stagnation;

}  // namespace bowshock::verify::cantera
