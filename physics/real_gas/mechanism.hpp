#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

// A reacting gas as its sources give it, in SI units with moles. `make_mixture` turns it into what
// kernels read.

namespace bowshock {

/// In J/(mol K), and per mole.
constexpr double molar_gas_constant = 8.31446261815324;
constexpr double avogadro_number = 6.02214076e23;

/// a1 to a7, b1 and b2 of McBride, Zehe and Gordon (NASA/TP-2002-211556).
using NasaFit = std::array<double, 9>;

struct LennardJones {
  /// In m, and in K.
  double diameter = 0.0;
  double well_depth = 0.0;
};

struct Species {
  std::string name;
  std::map<std::string, int> atoms;
  /// One more than there are fits.
  std::vector<double> temperatures;
  std::vector<NasaFit> fits;
  double reference_pressure = 1e5;
  /// For collisions that have no integrals of their own.
  std::optional<LennardJones> potential = {};

  [[nodiscard]] int atom_count() const;
  /// In kg/mol. Throws InputError for an unknown element.
  [[nodiscard]] double molar_mass() const;
};

/// Its forward rate is factor T^exponent exp(-activation / T).
struct Reaction {
  /// Species, each as often as it takes part.
  std::vector<int> reactants;
  std::vector<int> products;
  double factor = 0.0;
  double exponent = 0.0;
  double activation = 0.0;
  /// Of each species as the third body; empty without one.
  std::vector<double> efficiencies = {};
  bool is_reversible = true;
};

struct Mechanism {
  std::vector<Species> species;
  std::vector<Reaction> reactions;
  /// The mass fractions of the gas when a case gives none; may be empty.
  std::vector<double> composition = {};

  [[nodiscard]] std::vector<std::string> species_names() const;
  /// Of the species with just these atoms, or -1.
  [[nodiscard]] int find(const std::map<std::string, int>& atoms) const;
};

/// N2, O2, NO, N and O with the rates of Park (J. Thermophys. Heat Transfer 7, 1993).
Mechanism five_species_air();
/// Its N2 and N alone.
Mechanism two_species_nitrogen();

}  // namespace bowshock
