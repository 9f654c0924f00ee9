#pragma once

#include "core/simd/vector.hpp"

namespace bowshock {

struct Mechanism;

/// A Mechanism as kernels read it: one block of memory, in SI units with moles.
///
/// A species' energy per mass is `latent + rigid_heat T + excitation(T)`. The second term is
/// translation and rotation, and the third is all else that the fits hold: vibration and bound
/// electrons (Gnoffo, Gupta and Shinn, NASA TP-2867).
struct Mixture {
  static constexpr int most_species = 5;
  static constexpr int most_spans = 10;
  static constexpr int most_reactions = 32;
  /// On one side of a reaction.
  static constexpr int most_partners = 3;
  static constexpr int none = -1;
  template <class T>
  using PerSpecies = Vector<T, most_species>;

  /// Between two temperatures at which a fit changes. The outermost have constant specific heats.
  struct Span {
    double start;
    /// The factors of 1, T, ..., T⁵, 1/T and ln T.
    PerSpecies<Vector<double, 8>> excitation;
    /// Of the Gibbs energy over RT at one mole per m³: the same, and then 1/T² and ln T / T.
    PerSpecies<Vector<double, 10>> potential;
  };

  struct Step {
    /// Filled up with `none`.
    Vector<int, most_partners> reactants;
    Vector<int, most_partners> products;
    double log_factor;
    double exponent;
    double activation;
    PerSpecies<double> efficiencies;
    bool has_third_body;
    bool is_reversible;
    /// Products less reactants. The direction that gains is a dissociation.
    int gain;
  };

  /// The collision terms of Gupta, Yos, Thompson and Lee (NASA RP-1232) times the root of T, as
  /// polynomials in ln T, which is mapped to [-1, 1].
  struct Collision {
    static constexpr int terms = 8;
    static constexpr double coldest = 40.0;
    static constexpr double hottest = 4e4;

    Vector<double, terms> diffusion;
    Vector<double, terms> viscosity;
    double conduction_weight;
    /// One over pressure times relaxation time is exp(offset - slope T^(-1/3)).
    double relaxation_offset;
    double relaxation_slope;
  };

  int span_count;
  int step_count;
  /// Whether any step is written as a recombination.
  bool has_recombinations;
  PerSpecies<double> molar_masses;
  PerSpecies<double> gas_constants;
  PerSpecies<double> rigid_heats;
  PerSpecies<double> latent_energies;
  /// Rotation's specific heat over the gas constant; zero for an atom.
  PerSpecies<double> rotations;
  /// What a wall makes of two such atoms, or `none`.
  PerSpecies<int> recombined;
  Vector<Span, most_spans> spans;
  Vector<Step, most_reactions> steps;
  PerSpecies<PerSpecies<Collision>> collisions;
};

/// Throws InputError for a mechanism that does not fit, or whose data contradict each other.
Mixture make_mixture(const Mechanism& mechanism);

/// What a kernel needs to run a real gas in its scaled units.
struct GasTables {
  const Mixture* mixture = nullptr;
  /// See EquilibriumTable.
  const double* equilibrium = nullptr;
  // The SI values of the units.
  double density = 1.0;
  double speed = 1.0;
  double temperature = 1.0;
  /// The free stream's latent energy per mass, in SI units.
  double stream_latent = 0.0;

  [[nodiscard]] constexpr double energy() const { return speed * speed; }
  [[nodiscard]] constexpr double specific_heat() const { return energy() / temperature; }
  /// Also that of a mass flux, and of a rate of mass per volume.
  [[nodiscard]] constexpr double viscosity() const { return density * speed; }
};

}  // namespace bowshock
