#pragma once

#include "core/physics/gas.hpp"

namespace bowshock {

/// The two states that meet at a face, whose unit normal points from `left` to `right`.
template <class Scalar, class Real, int Dim>
struct RiemannProblem {
  using Flux = Conserved<Scalar, Dim>;

  const Gas& gas;
  const GasState<Scalar, Dim>& left;
  const GasState<Scalar, Dim>& right;
  const Vector<Real, Dim>& normal;

  [[nodiscard]] BOWSHOCK_INLINE Scalar left_speed() const { return dot(left.velocity, normal); }
  [[nodiscard]] BOWSHOCK_INLINE Scalar right_speed() const { return dot(right.velocity, normal); }
  [[nodiscard]] BOWSHOCK_INLINE Flux jump() const { return right.conserved - left.conserved; }
};

/// Roe's mean state (Roe 1981), with the sound speed in Einfeldt's form, which is always real.
template <class Scalar, int Dim>
struct RoeAverage {
  Scalar density;
  Vector<Scalar, Dim> velocity;
  Scalar speed;
  Scalar sound_squared;
  Scalar sound;

  template <class Real>
  BOWSHOCK_INLINE explicit RoeAverage(const RiemannProblem<Scalar, Real, Dim>& face) {
    density = square_root(face.left.density() * face.right.density());
    const Scalar left_share = face.left.density() / (face.left.density() + density);
    const Scalar right_share = 1.0 - left_share;
    const auto slip = face.right.velocity - face.left.velocity;
    velocity = face.left.velocity + right_share * slip;
    speed = dot(velocity, face.normal);
    sound_squared = face.gas.gamma * (left_share * face.gas.temperature(face.left) +
                                      right_share * face.gas.temperature(face.right)) +
                    (0.5 * (face.gas.gamma - 1.0)) * left_share * right_share * dot(slip, slip);
    sound = square_root(sound_squared);
  }

  /// The part of the jump that the entropy and shear waves carry.
  template <class Real>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> contact_jump(
      const RiemannProblem<Scalar, Real, Dim>& face) const {
    const Scalar entropy = face.right.density() - face.left.density() -
                           (face.right.pressure - face.left.pressure) / sound_squared;
    const auto slip = face.right.velocity - face.left.velocity;
    const auto shear = density * (slip - dot(slip, face.normal) * face.normal);
    const auto momentum = entropy * velocity;
    return join(entropy, momentum + shear, dot(velocity, 0.5 * momentum + shear));
  }
};

}  // namespace bowshock
