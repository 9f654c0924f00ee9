#pragma once

#include "core/simd/vector.hpp"

namespace bowshock {

/// A real gas is traced by its pressure times this, which gives cold air's internal energy.
constexpr double traced_pressure = 2.5;

/// Density, momentum and total energy per volume, or their fluxes: the part of any Flow's variables
/// that a Riemann solver or a boundary condition sees.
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
  return 0.5 * dot(momentum_of(state), momentum_of(state)) * (1.0 / state[0]);
}

/// From the internal energy per volume.
template <class Scalar, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> conserved_of(const Scalar& density,
                                                    const Vector<Scalar, Dim>& velocity,
                                                    const Scalar& internal) {
  const auto momentum = density * velocity;
  return join(density, momentum, internal + 0.5 * dot(momentum, velocity));
}

/// What a small `change` of density and momentum does to it.
template <class Scalar, int Dim>
BOWSHOCK_INLINE Scalar kinetic_energy_change(const Vector<Scalar, Dim>& velocity,
                                             const Conserved<Scalar, Dim>& change) {
  return dot(velocity, momentum_of(change)) - (0.5 * dot(velocity, velocity)) * change[0];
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

}  // namespace bowshock
