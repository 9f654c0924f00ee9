#pragma once

#include "physics/real_gas/mechanism.hpp"
#include "physics/real_gas/thermodynamics.hpp"

// Reactions and vibrational relaxation at a point, in SI units.

namespace bowshock {

/// Rates that were fitted to shock tubes mean nothing in a colder gas than this, in K.
template <class Scalar>
BOWSHOCK_INLINE Scalar warm_enough(const Scalar& temperature) {
  return 100.0 + rounded_ramp(temperature - 100.0, 50.0);
}

/// The exponential, short of the underflow that would slow it and what follows.
template <class Scalar>
BOWSHOCK_INLINE Scalar rate_of(const Scalar& logarithm) {
  return exponential(larger(logarithm, Scalar(-60.0)));
}

/// The product of the `concentrations` of one side of a reaction.
template <class Scalar, int Count>
BOWSHOCK_INLINE Scalar mass_action(const Vector<int, Mixture::most_partners>& species,
                                   const Vector<Scalar, Count>& concentrations) {
  Scalar product = concentrations[species[0]];
  for (int i = 1; i < Mixture::most_partners && species[i] != Mixture::none; ++i)
    product = product * concentrations[species[i]];
  return product;
}

/// The mass of each species that forms per volume and time. Molecules dissociate at the mean of the
/// two temperatures (Park 1993), and all else goes by translation's. No reaction takes less
/// than `delay` to use up a reactant, which leaves every equilibrium where it is.
template <bool HasTwoTemperatures, class Scalar, int Count>
BOWSHOCK_OUTLINED Vector<Scalar, Count> production_rates(const Mixture& mixture,
                                                         const Vector<Scalar, Count>& densities,
                                                         const Scalar& temperature,
                                                         const Scalar& vibration,
                                                         const Plain<Scalar>& delay = 0.0) {
  struct Level {
    Scalar logarithm;
    Scalar inverse;
    Vector<Scalar, Count> potentials;
  };
  const Scalar warm = warm_enough(temperature);
  const Level own{logarithm(warm), 1.0 / warm, potentials<Count>(mixture, warm)};
  Level mean = own;
  if constexpr (HasTwoTemperatures) {
    const Scalar between = square_root(warm * warm_enough(vibration));
    mean.logarithm = logarithm(between);
    mean.inverse = 1.0 / between;
    if (mixture.has_recombinations) mean.potentials = potentials<Count>(mixture, between);
  }

  // What a polynomial has taken below zero is absent, or its partners would breed on it.
  const auto concentrations = tabulate<Count>(
      [&](int s) { return larger(densities[s], Scalar(0.0)) * (1.0 / mixture.molar_masses[s]); });
  const bool is_delayed = in_any_lane(Plain<Scalar>(0.0) < delay);
  const Scalar total = dot(concentrations, tabulate<Count>([](int) { return 1.0; }));
  // What the others of a side would come to if each were the whole gas.
  const auto company = [&](const Vector<int, Mixture::most_partners>& side) {
    return side[1] == Mixture::none   ? Scalar(1.0)
           : side[2] == Mixture::none ? total
                                      : total * total;
  };
  auto moles = zeros<Scalar, Count>();
  BOWSHOCK_KEEP_ROLLED
  for (int i = 0; i < mixture.step_count; ++i) {
    const Mixture::Step& step = mixture.steps[i];
    const auto for_each_partner = [&](const auto& visit) {
      BOWSHOCK_KEEP_ROLLED
      for (int j = 0; j < Mixture::most_partners; ++j) {
        if (step.reactants[j] != Mixture::none) visit(step.reactants[j], -1.0);
        if (step.products[j] != Mixture::none) visit(step.products[j], 1.0);
      }
    };
    const auto log_rate = [&](const Level& at) {
      return step.log_factor + step.exponent * at.logarithm - step.activation * at.inverse;
    };
    const Scalar forward = rate_of(log_rate(step.gain > 0 ? mean : own));
    Scalar backward(0.0);
    if (step.is_reversible) {
      const Level& at = step.gain < 0 ? mean : own;
      Scalar exponent = log_rate(at);
      for_each_partner([&](int s, double sign) { exponent = exponent + sign * at.potentials[s]; });
      backward = rate_of(exponent);
    }
    Scalar factor = step.has_third_body ? weigh(concentrations, step.efficiencies) : Scalar(1.0);
    if (is_delayed)
      factor = factor /
               (1.0 + delay * factor *
                          (forward * company(step.reactants) + backward * company(step.products)));
    const Scalar progress = factor * (forward * mass_action(step.reactants, concentrations) -
                                      backward * mass_action(step.products, concentrations));
    for_each_partner([&](int s, double sign) { moles[s] = moles[s] + sign * progress; });
  }
  return tabulate<Count>([&](int s) { return mixture.molar_masses[s] * moles[s]; });
}

/// The energy per volume and time that translation gives to vibration (Landau and Teller 1936),
/// whose species have these `excited` energies. Millikan and White's time is too short when hot,
/// so Park's time between collisions is added, and any `delay`.
template <class Scalar, int Count>
BOWSHOCK_OUTLINED Scalar relaxation_rate(const Mixture& mixture,
                                         const Vector<Scalar, Count>& densities,
                                         const Scalar& temperature,
                                         const Vector<Scalar, Count>& excited,
                                         const Plain<Scalar>& delay = 0.0) {
  const Scalar warm = warm_enough(temperature);
  const auto moles = tabulate<Count>(
      [&](int s) { return larger(densities[s], Scalar(0.0)) * (1.0 / mixture.molar_masses[s]); });
  Scalar total(0.0);
  BOWSHOCK_UNROLL
  for (int s = 0; s < Count; ++s) total = total + moles[s];
  const Scalar coldness = exponential((-1.0 / 3.0) * logarithm(warm));
  constexpr double section_at_one_kelvin = 3e-21 * 5e4 * 5e4;
  const Scalar meetings =
      (avogadro_number * section_at_one_kelvin) * total / (warm * square_root(warm));
  const auto settled = excitations<Count>(mixture, temperature);

  Scalar rate(0.0);
  BOWSHOCK_KEEP_ROLLED
  for (int s = 0; s < Count; ++s) {
    if (mixture.rotations[s] == 0.0) continue;
    Scalar measured(0.0);
    BOWSHOCK_KEEP_ROLLED
    for (int r = 0; r < Count; ++r) {
      const Mixture::Collision& pair = mixture.collisions[s][r];
      measured = measured +
                 moles[r] * exponential(pair.relaxation_offset - pair.relaxation_slope * coldness);
    }
    measured = measured * (double{molar_gas_constant} * warm);
    const Scalar most = ::sqrt(8.0 / M_PI * mixture.gas_constants[s]) * meetings;
    rate = rate + (mixture.molar_masses[s] * moles[s]) * (settled[s] - excited[s]) *
                      (measured * most / (measured + most + delay * measured * most));
  }
  return rate;
}

}  // namespace bowshock
