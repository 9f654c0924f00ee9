#pragma once

#include "core/physics/boundaries/boundary_point.hpp"

namespace bowshock {

/// The flux through a wall: its pressure alone. That is the acoustic value at small normal speeds,
/// grows with their square on impact, and stays positive however fast the gas leaves.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> wall_flux(const BoundaryPoint<Scalar, Real, Dim>& point) {
  const Scalar speed = dot(point.inside.velocity, point.normal);
  const Scalar wave =
      square_root(point.gas.gamma * point.gas.temperature(point.inside) + speed * speed);
  const Scalar pressure = point.inside.pressure + point.inside.density() * speed * (speed + wave);
  return join(Scalar(0.0), pressure * point.normal, Scalar(0.0));
}

/// The inner state less `multiple` times its momentum along the unit vector `normal`.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE Conserved<Scalar, Dim> deflect(const GasState<Scalar, Dim>& inside,
                                               const Vector<Real, Dim>& normal, double multiple) {
  const auto momentum = momentum_of(inside.conserved);
  return join(inside.density(), momentum - (multiple * dot(momentum, normal)) * normal,
              inside.energy());
}

/// Also a plane of symmetry and the axis.
template <class Scalar, class Real, int Dim>
BOWSHOCK_INLINE BoundaryValue<Scalar, Dim + 2> slip_wall(
    const BoundaryPoint<Scalar, Real, Dim>& point) {
  return {deflect(point.inside, point.normal, 1.0), wall_flux(point)};
}

}  // namespace bowshock
