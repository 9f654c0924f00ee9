#pragma once

#include "physics/real_gas/mechanism.hpp"
#include "physics/real_gas/thermodynamics.hpp"

namespace bowshock {

/// In SI units. None depends on the density.
template <class Scalar, int Count>
struct Transport {
  Scalar viscosity;
  /// Of translation and rotation.
  Scalar conductivity;
  /// Density times the diffusivity of each species, and of excitation.
  Vector<Scalar, Count> diffusion;
  Scalar excitation_diffusion;

  /// Less the mass flux of each species, for these `slopes` of their `fractions`. Each carries its
  /// share of what Fick's law leaves over, so they sum to zero (Sutton and Gnoffo, AIAA 98-2575).
  [[nodiscard]] BOWSHOCK_INLINE Vector<Scalar, Count> spreading(
      const Vector<Scalar, Count>& fractions, const Vector<Scalar, Count>& slopes) const {
    const Scalar excess = dot(diffusion, slopes);
    return tabulate<Count>([&](int s) { return diffusion[s] * slopes[s] - fractions[s] * excess; });
  }
};

/// By the mixing rules of Gupta, Yos, Thompson and Lee (NASA RP-1232).
template <class Scalar, int Count>
BOWSHOCK_OUTLINED Transport<Scalar, Count> transport_of(const Mixture& mixture,
                                                        const Vector<Scalar, Count>& fractions,
                                                        const Scalar& temperature) {
  using Collision = Mixture::Collision;
  const double span = ::log(Collision::hottest / Collision::coldest);
  const Scalar x = (2.0 / span) * logarithm(temperature * (1.0 / Collision::coldest)) - 1.0;
  Vector<Scalar, Collision::terms> powers;
  powers[0] = Scalar(1.0);
  powers[1] = larger(smaller(x, Scalar(1.0)), Scalar(-1.0));
  BOWSHOCK_UNROLL
  for (int i = 2; i < Collision::terms; ++i) powers[i] = powers[i - 1] * powers[1];

  // A trace of every species keeps the diffusivity of a pure gas defined.
  const auto shares = present(fractions, 1e-4);
  const auto moles =
      tabulate<Count>([&](int s) { return (shares[s] + 1e-5) * (1.0 / mixture.molar_masses[s]); });
  auto viscous = zeros<Scalar, Count>();
  auto conductive = viscous;
  auto foreign = viscous;
  auto alike = viscous;
  Scalar total(0.0);
  BOWSHOCK_KEEP_ROLLED
  for (int s = 0; s < Count; ++s) {
    total = total + moles[s];
    BOWSHOCK_KEEP_ROLLED
    for (int r = 0; r <= s; ++r) {
      const Scalar first = dot(mixture.collisions[s][r].diffusion, powers);
      const Scalar second = dot(mixture.collisions[s][r].viscosity, powers);
      const auto meet = [&](int own, int other) {
        const Scalar term = moles[other] * second;
        viscous[own] = viscous[own] + term;
        conductive[own] = conductive[own] + mixture.collisions[own][other].conduction_weight * term;
        Scalar& sum = own == other ? alike[own] : foreign[own];
        sum = sum + moles[other] * first;
      };
      meet(s, r);
      if (r != s) meet(r, s);
    }
  }

  const Scalar root = square_root(temperature) * (1.0 / avogadro_number);
  const Scalar molar_mass = 1.0 / total;
  Transport<Scalar, Count> result{Scalar(0.0), Scalar(0.0), {}, Scalar(0.0)};
  BOWSHOCK_KEEP_ROLLED
  for (int s = 0; s < Count; ++s) {
    const Scalar own = root * moles[s];
    const Scalar internal = own / (foreign[s] + alike[s]);
    result.viscosity = result.viscosity + mixture.molar_masses[s] * own / viscous[s];
    result.conductivity =
        result.conductivity +
        double{molar_gas_constant} * (3.75 * own / conductive[s] + mixture.rotations[s] * internal);
    result.excitation_diffusion = result.excitation_diffusion + mixture.molar_masses[s] * internal;
    result.diffusion[s] = root * molar_mass * (total - moles[s]) / foreign[s];
  }
  return result;
}

}  // namespace bowshock
