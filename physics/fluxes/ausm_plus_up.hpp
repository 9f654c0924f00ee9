#pragma once

#include "physics/fluxes/ausm_plus.hpp"

namespace bowshock {

/// AUSM+-up (Liou 2006), with his constants Kp = 1/4, Ku = 3/4 and sigma = 1. Its dissipation is
/// scaled for low speeds, down to `cutoff_mach`.
template <class Scalar, class Real, int Dim, class Gas>
BOWSHOCK_INLINE Conserved<Scalar, Dim> ausm_plus_up_flux(
    const RiemannProblem<Scalar, Real, Dim, Gas>& face, double cutoff_mach) {
  const AusmSplitting<Scalar> split(face);
  const Scalar mach_squared = 0.5 * (square(split.left_mach) + square(split.right_mach));
  const Scalar reference =
      square_root(smaller(larger(mach_squared, Scalar(square(cutoff_mach))), Scalar(1.0)));
  const Scalar scaling = reference * (2.0 - reference);
  const Scalar stiffness = (face.left.density() + face.right.density()) * square(split.sound);

  const Scalar mach = split.mach() - 0.5 * larger(1.0 - mach_squared, Scalar(0.0)) *
                                         (face.right.pressure - face.left.pressure) /
                                         (scaling * stiffness);
  const auto carried = split.carried(face, mach);

  const Scalar alpha = (3.0 / 16.0) * (5.0 * square(scaling) - 4.0);
  const Scalar left_share = split.pressure_share(split.left_mach, alpha);
  const Scalar right_share = split.pressure_share(-split.right_mach, alpha);
  const Scalar pressure =
      left_share * face.left.pressure + right_share * face.right.pressure -
      0.75 * left_share * right_share * scaling * stiffness * (split.right_mach - split.left_mach);
  return carried + join(Scalar(0.0), pressure * face.normal, Scalar(0.0));
}

}  // namespace bowshock
