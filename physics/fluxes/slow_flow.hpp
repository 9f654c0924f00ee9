#pragma once

#include "core/simd/smooth_step.hpp"
#include "physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// An upwind flux damps jumps at the speed of sound. In a slow stream that swamps the dynamic
/// pressure with the jump of normal velocity (Rieper 2011), and leaves the pressure's own jump
/// nearly free (Guillard and Viozat 1999). These factors put the two dampings right.
struct SlowFlow {
  /// From this Mach number on, a stream or a point of it is left alone.
  static constexpr double brisk_mach = 0.3;

  double on_velocity = 1.0;
  double on_pressure = 1.0;

  [[nodiscard]] BOWSHOCK_INLINE bool acts() const { return on_velocity < 1.0; }

  /// From one at rest to zero.
  template <class Scalar>
  static BOWSHOCK_INLINE Scalar calm(const Scalar& mach_squared) {
    return 1.0 - smooth_step(mach_squared, 0.0, brisk_mach * brisk_mach);
  }

  /// The part of the acoustic waves' jump that is not to be damped.
  template <class Scalar, class Real, int Dim, class Gas>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> spared_jump(
      const RiemannProblem<Scalar, Real, Dim, Gas>& face,
      const RoeAverage<Scalar, Dim>& mean) const {
    const Scalar inverse_square = mean.slowness * mean.slowness;
    const Scalar speed_squared = dot(mean.velocity, mean.velocity);
    const Scalar share = calm(speed_squared * inverse_square);
    const Scalar push =
        ((1.0 - on_velocity) * share) * mean.density * dot(face.slip(), face.normal);
    const Scalar mass =
        ((1.0 - on_pressure) * share) * (face.right.pressure - face.left.pressure) * inverse_square;
    const Scalar enthalpy = mean.enthalpy + 0.5 * speed_squared;
    return join(mass, mass * mean.velocity + push * face.normal,
                mass * enthalpy + push * mean.speed);
  }
};

}  // namespace bowshock
