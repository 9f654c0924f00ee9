#pragma once

#include "physics/gas_state.hpp"

namespace bowshock {

/// The two states that meet at a face, whose unit normal points from `left` to `right`.
template <class Scalar, class Real, int Dim, class Gas>
struct RiemannProblem {
  using Flux = Conserved<Scalar, Dim>;

  const Gas& gas;
  const GasState<Scalar, Dim>& left;
  const GasState<Scalar, Dim>& right;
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

  template <class Real, class Gas>
  BOWSHOCK_INLINE explicit RoeAverage(const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
    const Scalar left_temperature = face.gas.temperature(face.left);
    const Scalar right_temperature = face.gas.temperature(face.right);
    density = square_root(face.left.density() * face.right.density());
    const Scalar left_share = face.left.density() / (face.left.density() + density);
    const Scalar right_share = 1.0 - left_share;
    const Scalar temperature = left_share * left_temperature + right_share * right_temperature;
    const auto slip = face.slip();
    sound_squared = face.gas.gamma * temperature +
                    (0.5 * (face.gas.gamma - 1.0)) * left_share * right_share * dot(slip, slip);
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
    return join(entropy, momentum + shear, dot(velocity, 0.5 * momentum + shear));
  }
};

}  // namespace bowshock
