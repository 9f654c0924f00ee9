#pragma once

#include "core/simd/dual.hpp"
#include "physics/real_gas/mixture.hpp"

// The energies of `Count` species at a point, in SI units.

namespace bowshock {

/// The functions of temperature that Mixture::Span has factors for.
template <int Terms, class Scalar>
BOWSHOCK_INLINE Vector<Scalar, Terms> fit_terms(const Scalar& temperature) {
  // The coldest span has no use for the terms that would be singular there.
  const Scalar positive = larger(temperature, Scalar(1.0));
  Vector<Scalar, Terms> terms;
  terms[0] = Scalar(1.0);
  terms[1] = temperature;
  BOWSHOCK_UNROLL
  for (int i = 2; i < 6; ++i) terms[i] = terms[i - 1] * temperature;
  terms[6] = 1.0 / positive;
  terms[7] = logarithm(positive);
  if constexpr (Terms > 8) {
    terms[8] = terms[6] * terms[6];
    terms[9] = terms[6] * terms[7];
  }
  return terms;
}

/// Each species' sum of `terms` with factors(span)[species], in the span that holds `temperature`.
template <int Count, class Scalar, int Terms, class Factors>
BOWSHOCK_INLINE Vector<Scalar, Count> sum_in_span(const Mixture& mixture, const Scalar& temperature,
                                                  const Vector<Scalar, Terms>& terms,
                                                  const Factors& factors) {
  using Real = Plain<Scalar>;
  auto sums = zeros<Scalar, Count>();
  Real left = value_of(temperature);
  BOWSHOCK_KEEP_ROLLED
  for (int i = mixture.span_count - 1; i >= 0; --i) {
    const auto is_in = Real(i > 0 ? mixture.spans[i].start : -HUGE_VAL) < left;
    if (!in_any_lane(is_in)) continue;
    const auto& own = factors(mixture.spans[i]);
    sums = select(is_in, tabulate<Count>([&](int s) { return dot(own[s], terms); }), sums);
    left = select(is_in, Real(-HUGE_VAL), left);
  }
  return sums;
}

template <int Count, class Scalar>
BOWSHOCK_OUTLINED Vector<Scalar, Count> excitations(const Mixture& mixture,
                                                    const Scalar& temperature) {
  return sum_in_span<Count>(
      mixture, temperature, fit_terms<8>(temperature),
      [](const Mixture::Span& span) -> const auto& { return span.excitation; });
}

/// Their derivatives by temperature.
template <int Count, class Scalar>
BOWSHOCK_OUTLINED Vector<Scalar, Count> excitation_heats(const Mixture& mixture,
                                                         const Scalar& temperature) {
  const Scalar inverse = 1.0 / larger(temperature, Scalar(1.0));
  const Scalar squared = temperature * temperature;
  const Vector<Scalar, 8> terms{Scalar(0.0),
                                Scalar(1.0),
                                2.0 * temperature,
                                3.0 * squared,
                                4.0 * squared * temperature,
                                5.0 * squared * squared,
                                -inverse * inverse,
                                inverse};
  return sum_in_span<Count>(
      mixture, temperature, terms,
      [](const Mixture::Span& span) -> const auto& { return span.excitation; });
}

/// At equilibrium, the logarithm of a species' concentration plus this is the sum of its atoms'.
template <int Count, class Scalar>
BOWSHOCK_OUTLINED Vector<Scalar, Count> potentials(const Mixture& mixture,
                                                   const Scalar& temperature) {
  return sum_in_span<Count>(
      mixture, temperature, fit_terms<10>(temperature),
      [](const Mixture::Span& span) -> const auto& { return span.potential; });
}

/// The sum of `weights` times the first of a Mixture's `constants`.
template <class Scalar, int Count>
BOWSHOCK_INLINE Scalar weigh(const Vector<Scalar, Count>& weights,
                             const Mixture::PerSpecies<double>& constants) {
  return dot(weights, tabulate<Count>([&](int s) { return constants[s]; }));
}

/// Shares that a polynomial has taken below zero count as absent.
template <class Scalar, int Count>
BOWSHOCK_INLINE Vector<Scalar, Count> present(const Vector<Scalar, Count>& shares, double trace) {
  return tabulate<Count>([&](int s) { return rounded_ramp(shares[s], trace); });
}

/// A temperature with each species' excitation there.
template <class Scalar, int Count>
struct Excitement {
  Scalar temperature;
  Vector<Scalar, Count> energies;
};

/// Where `rigid_heat` times the temperature plus the mixture's excitation is `energy`. Newton's
/// steps from `guess` run on plain numbers, and only the last one carries the derivative.
template <class Scalar, int Count>
BOWSHOCK_OUTLINED Excitement<Scalar, Count> excitement_of(const Mixture& mixture,
                                                          const Vector<Scalar, Count>& fractions,
                                                          const Scalar& rigid_heat,
                                                          const Scalar& energy,
                                                          Plain<Scalar> guess) {
  using Real = Plain<Scalar>;
  const auto shares = tabulate<Count>([&](int s) { return value_of(fractions[s]); });
  Vector<Dual<Real>, Count> own;
  Real heat(1.0);
  bool is_near = false;
  for (int step = 0;; ++step) {
    own = excitations<Count>(mixture, Dual<Real>(guess, Real(1.0)));
    const Dual<Real> sum = dot(shares, own);
    // The fits of some molecules lose their specific heat towards their hottest end.
    heat = larger(sum.slope + value_of(rigid_heat), Real(0.01));
    const Real change = (value_of(energy) - sum.value - value_of(rigid_heat) * guess) / heat;
    const Real reach = 0.5 * magnitude(guess) + 50.0;
    if (is_near || step == 30 || !in_any_lane(1e-9 * reach < magnitude(change))) break;
    is_near = !in_any_lane(1e-5 * reach < magnitude(change));
    guess = guess + larger(smaller(change, reach), -reach);
  }
  const auto energies = tabulate<Count>([&](int s) { return own[s].value; });
  const Scalar change = (energy - dot(fractions, energies) - rigid_heat * guess) * (1.0 / heat);
  return {change + guess,
          tabulate<Count>([&](int s) { return change * own[s].slope + energies[s]; })};
}

/// That of the `energy` per mass of vibration and bound electrons.
template <class Scalar, int Count>
BOWSHOCK_INLINE Excitement<Scalar, Count> vibration_of(const Mixture& mixture,
                                                       const Vector<Scalar, Count>& fractions,
                                                       const Scalar& energy) {
  // In J/kg; air has this much at about 10 K. The guess is a harmonic oscillator with air's
  // quantum.
  constexpr double least = 3.0;
  constexpr double quantum = 2700.0;
  const Scalar floored = least + rounded_ramp(energy - double{least}, double{least});
  return excitement_of(mixture, present(fractions, 1e-6), Scalar(0.0), floored,
                       double{quantum} / logarithm(1.0 + (290.0 * quantum) / value_of(floored)));
}

}  // namespace bowshock
