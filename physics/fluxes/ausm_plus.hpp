#pragma once

#include "physics/fluxes/riemann_problem.hpp"

namespace bowshock {

/// The splittings that AUSM+ (Liou 1996) and AUSM+-up (Liou 2006) share.
template <class Scalar>
struct AusmSplitting {
  Scalar sound;
  Scalar left_mach;
  Scalar right_mach;

  template <class Real, int Dim, class Gas>
  BOWSHOCK_INLINE explicit AusmSplitting(const RiemannProblem<Scalar, Real, Dim, Gas>& face)
      : sound(0.5 * (face.gas.sound_speed(face.left) + face.gas.sound_speed(face.right))),
        left_mach(face.left_speed() / sound),
        right_mach(face.right_speed() / sound) {}

  [[nodiscard]] BOWSHOCK_INLINE Scalar mach() const {
    return forward_mach(left_mach) - forward_mach(-right_mach);
  }

  /// The share of a side's pressure that acts on a face which it approaches at `mach`.
  static BOWSHOCK_INLINE Scalar pressure_share(const Scalar& mach, const Scalar& alpha) {
    const Scalar m = larger(smaller(mach, Scalar(1.0)), Scalar(-1.0));
    return 0.25 * square(m + 1.0) * (2.0 - m) + alpha * m * square(m * m - 1.0);
  }

  /// The gas upwind of the face, carried at `mach`.
  template <class Real, int Dim, class Gas>
  BOWSHOCK_INLINE Conserved<Scalar, Dim> carried(const RiemannProblem<Scalar, Real, Dim, Gas>& face,
                                                 const Scalar& mach) const {
    const auto upwind = face.upwind(mach < 0.0);
    const Scalar speed = sound * mach;
    const Scalar mass = speed * upwind.density();
    return join(mass, mass * upwind.velocity, speed * (upwind.energy() + upwind.pressure));
  }

 private:
  static BOWSHOCK_INLINE Scalar forward_mach(const Scalar& m) {
    return select(magnitude(m) < 1.0, 0.25 * square(m + 1.0) + 0.125 * square(m * m - 1.0),
                  larger(m, Scalar(0.0)));
  }
};

template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> ausm_plus_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face) {
  const AusmSplitting<Scalar> split(face);
  const Scalar alpha(3.0 / 16.0);
  const auto carried = split.carried(face, split.mach());
  const Scalar pressure = split.pressure_share(split.left_mach, alpha) * face.left.pressure +
                          split.pressure_share(-split.right_mach, alpha) * face.right.pressure;
  return carried + join(Scalar(0.0), pressure * face.normal, Scalar(0.0));
}

}  // namespace bowshock
