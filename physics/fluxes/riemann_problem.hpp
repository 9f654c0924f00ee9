#pragma once

#include "physics/gas_state.hpp"

namespace bowshock {

/// The two states that meet at a face, whose unit normal points from `left` to `right`.
template <class Scalar, class Real, int Dim, class Gas>
struct RiemannProblem {
  using Flux = Conserved<Scalar, Dim>;
  using State = typename Gas::template State<Scalar, Dim>;

  const Gas& gas;
  const State& left;
  const State& right;
  const Vector<Real, Dim>& normal;

  [[nodiscard]] BOWSHOCK_INLINE Scalar left_speed() const { return dot(left.velocity, normal); }
  [[nodiscard]] BOWSHOCK_INLINE Scalar right_speed() const { return dot(right.velocity, normal); }
  [[nodiscard]] BOWSHOCK_INLINE Flux jump() const { return right.conserved - left.conserved; }
  [[nodiscard]] BOWSHOCK_INLINE Vector<Scalar, Dim> slip() const {
    return right.velocity - left.velocity;
  }

  template <class Mask>
  [[nodiscard]] BOWSHOCK_INLINE GasState<Scalar, Dim> upwind(const Mask& from_right) const {
    return {select(from_right, right.conserved, left.conserved),
            select(from_right, right.volume, left.volume),
            select(from_right, right.velocity, left.velocity),
            select(from_right, right.pressure, left.pressure)};
  }
};

/// Roe's mean state (Roe 1981), with the sound speed in Einfeldt's form, which is always real.
template <class Scalar, int Dim>
struct RoeAverage {
  Scalar density;
  Vector<Scalar, Dim> velocity;
  Scalar speed;
  Scalar sound_squared;
  Scalar sound;
  /// One over the sound speed.
  Scalar slowness;
  /// The jump of density that the entropy wave carries.
  Scalar entropy;
  /// Static, per mass.
  Scalar enthalpy;

  template <class Real, class Gas>
  BOWSHOCK_INLINE explicit RoeAverage(const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
    density = square_root(face.left.density() * face.right.density());
    const Scalar left_share = face.left.density() / (face.left.density() + density);
    const Scalar right_share = 1.0 - left_share;
    const auto slip = face.slip();
    const auto mean = [&](const auto& of) {
      return left_share * of(face.left) + right_share * of(face.right);
    };
    const Gas& gas = face.gas;
    if constexpr (Gas::is_perfect) {
      sound_squared = gas.gamma * mean([&](const auto& side) { return gas.temperature(side); }) +
                      (0.5 * (gas.gamma - 1.0)) * left_share * right_share * dot(slip, slip);
      enthalpy = sound_squared * (1.0 / (gas.gamma - 1.0));
    } else {
      const Scalar stirring = 0.5 * left_share * right_share * dot(slip, slip);
      sound_squared = mean([&](const auto& side) {
        return gas.sound_squared(side) + gas.pressure_per_energy(side) * stirring;
      });
      enthalpy = stirring + mean([&](const auto& side) {
                   return (gas.internal_energy(side) + side.pressure) * side.volume;
                 });
    }
    sound = square_root(sound_squared);
    const Scalar inverse_square = 1.0 / sound_squared;
    slowness = sound * inverse_square;
    entropy = face.right.density() - face.left.density() -
              (face.right.pressure - face.left.pressure) * inverse_square;
    velocity = face.left.velocity + right_share * slip;
    speed = dot(velocity, face.normal);
  }

  /// The part of the jump that the entropy and shear waves carry.
  template <class Real, class Gas>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> contact_jump(
      const RiemannProblem<Scalar, Real, Dim, Gas>& face) const {
    const auto slip = face.slip();
    const auto shear = density * (slip - dot(slip, face.normal) * face.normal);
    const auto momentum = entropy * velocity;
    Scalar energy = dot(velocity, 0.5 * momentum + shear);
    // Whatever the sound waves leave of the internal energy's jump moves with the gas. That gives
    // Roe's property to any equation of state.
    if constexpr (!Gas::is_perfect) {
      energy = energy + face.gas.internal_energy(face.right) - face.gas.internal_energy(face.left) -
               enthalpy * (face.right.density() - face.left.density() - entropy);
    }
    return join(entropy, momentum + shear, energy);
  }
};

}  // namespace bowshock
