#pragma once

#include "core/simd/vector.hpp"

namespace bowshock {

/// Density, momentum and total energy per volume, or their fluxes.
template <class Scalar, int Dim>
using Conserved = Vector<Scalar, Dim + 2>;

template <class Scalar, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> join(const Scalar& mass, const Vector<Scalar, Dim>& momentum,
                                            const Scalar& energy) {
  Conserved<Scalar, Dim> state;
  state[0] = mass;
  BOWSHOCK_UNROLL
  for (int d = 0; d < Dim; ++d) state[1 + d] = momentum[d];
  state[Dim + 1] = energy;
  return state;
}

template <class Scalar, int Size>
BOWSHOCK_INLINE Vector<Scalar, Size - 2> momentum_of(const Vector<Scalar, Size>& state) {
  return tabulate<Size - 2>([&](int d) { return state[1 + d]; });
}

template <class Scalar, int Size>
BOWSHOCK_INLINE Scalar kinetic_energy(const Vector<Scalar, Size>& state) {
  // Gas::state needs the same reciprocal, so the two share a division.
  return 0.5 * dot(momentum_of(state), momentum_of(state)) * (1.0 / state[0]);
}

/// What a small `change` of density and momentum does to it.
template <class Scalar, int Dim>
BOWSHOCK_INLINE Scalar kinetic_energy_change(const Vector<Scalar, Dim>& velocity,
                                             const Conserved<Scalar, Dim>& change) {
  return dot(velocity, momentum_of(change) - (0.5 * change[0]) * velocity);
}

/// A state with the quantities that every flux needs of it.
template <class Scalar, int Dim>
struct GasState {
  Conserved<Scalar, Dim> conserved;
  Scalar volume;
  Vector<Scalar, Dim> velocity;
  Scalar pressure;

  [[nodiscard]] BOWSHOCK_INLINE const Scalar& density() const { return conserved[0]; }
  [[nodiscard]] BOWSHOCK_INLINE const Scalar& energy() const { return conserved[Dim + 1]; }
  [[nodiscard]] BOWSHOCK_INLINE Scalar total_enthalpy() const {
    return (energy() + pressure) * volume;
  }

  /// The Euler flux through a surface with the area vector `direction`.
  template <class Real>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> flux(
      const Vector<Real, Dim>& direction) const {
    const Scalar speed = dot(velocity, direction);
    return join(density() * speed, speed * momentum_of(conserved) + pressure * direction,
                (energy() + pressure) * speed);
  }

  /// `share` of the Euler flux plus `rate` times the state. It does without the momentum, which
  /// spares a GPU the registers to keep it in.
  template <class Share, class Rate, class Real>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> blend(
      const Share& share, const Rate& rate, const Vector<Real, Dim>& direction) const {
    const Scalar speed = dot(velocity, direction);
    const Scalar carried = share * speed + rate;
    const Scalar mass = carried * density();
    const Scalar push = share * pressure;
    return join(mass, mass * velocity + push * direction, carried * energy() + push * speed);
  }
};

/// A calorically perfect gas in scaled units, in which temperature is pressure over density.
struct Gas {
  double gamma = 1.4;
  /// Conductivity over viscosity.
  double conduction = 0.0;
  /// The viscosity itself when `sutherland` is false.
  double viscosity_scale = 0.0;
  bool sutherland = false;
  double sutherland_temperature = 0.0;
  /// Sound speed and viscosity never see a colder gas than this. A polynomial may undershoot at the
  /// foot of a strong shock, and the residual must stay defined and smooth there.
  double temperature_floor = 0.0;

  template <class Scalar, int Size>
  BOWSHOCK_INLINE GasState<Scalar, Size - 2> state(const Vector<Scalar, Size>& conserved) const {
    const Scalar volume = 1.0 / conserved[0];
    const auto momentum = momentum_of(conserved);
    const auto velocity = volume * momentum;
    return {conserved, volume, velocity,
            (gamma - 1.0) * (conserved[Size - 1] - 0.5 * dot(momentum, velocity))};
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Conserved<Scalar, Dim> conserved(const Scalar& density,
                                                   const Vector<Scalar, Dim>& velocity,
                                                   const Scalar& pressure) const {
    const auto momentum = density * velocity;
    return join(density, momentum,
                pressure * (1.0 / (gamma - 1.0)) + 0.5 * dot(momentum, velocity));
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar temperature(const GasState<Scalar, Dim>& s) const {
    return temperature_floor +
           rounded_ramp(s.pressure * s.volume - temperature_floor, temperature_floor);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar sound_speed(const GasState<Scalar, Dim>& s) const {
    return square_root(gamma * temperature(s));
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar viscosity(const GasState<Scalar, Dim>& s) const {
    if (!sutherland) return Scalar(viscosity_scale);
    const Scalar t = temperature(s);
    return viscosity_scale * t * square_root(t) / (t + sutherland_temperature);
  }

  /// The change of pressure that a small `change` of the conserved variables makes.
  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar pressure_change(const GasState<Scalar, Dim>& s,
                                         const Conserved<Scalar, Dim>& change) const {
    return (gamma - 1.0) * (change[Dim + 1] - kinetic_energy_change(s.velocity, change));
  }
};

}  // namespace bowshock
