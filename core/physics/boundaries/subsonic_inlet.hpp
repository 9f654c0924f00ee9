#pragma once

#include "core/physics/boundaries/boundary_point.hpp"

namespace bowshock {

/// Total pressure, total temperature and direction from outside; the outgoing Riemann invariant
/// from inside (Carlson 2011, NASA TM 217181).
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> subsonic_inlet(
    const BoundaryPoint<Scalar, Real, Dim>& point) {
  const double gamma = point.gas.gamma;
  const double half = 0.5 * (gamma - 1.0);
  const Vector<Real, Dim> direction = point.imposed_vector();
  const Real cosine = dot(direction, point.normal);
  const Real total_sound_squared = gamma * point.imposed_thermal();

  // With c = invariant - half cosine speed, the energy equation is a quadratic for the speed.
  const Scalar invariant =
      point.gas.sound_speed(point.inside) + half * dot(point.inside.velocity, point.normal);
  const Real quadratic = half * (1.0 + half * cosine * cosine);
  const Scalar linear = half * cosine * invariant;
  const Scalar discriminant =
      larger(linear * linear - quadratic * (invariant * invariant - total_sound_squared),
             Scalar(1e-12 * total_sound_squared));
  const Real sonic = square_root(total_sound_squared * (1.0 / (1.0 + half)));
  const Scalar speed = smaller(
      larger((linear + square_root(discriminant)) / quadratic, Scalar(-sonic)), Scalar(sonic));

  const Scalar cooling = 1.0 - half * speed * speed / total_sound_squared;
  const Scalar pressure = point.imposed_pressure() * raise(cooling, gamma / (gamma - 1.0));
  const Scalar density = pressure / (cooling * point.imposed_thermal());
  return point.with_state(point.gas.conserved(density, speed * direction, pressure));
}

}  // namespace bowshock
