#pragma once

#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// The flux through a wall: its pressure alone. That is the acoustic value at small normal speeds,
/// grows with their square on impact, and stays positive however fast the gas leaves.
template <class Face>
BOWSHOCK_INLINE typename Face::Values wall_flux(const Face& point) {
  using Scalar = typename Face::Scalar;
  const Scalar speed = dot(point.state.velocity, point.normal);
  const Scalar sound_squared = point.gas.sound_squared(point.state);
  Scalar wave = square_root(sound_squared + speed * speed);
  if (const SlowFlow& slow = point.physics.slow_flow; slow.acts()) {
    const Scalar calm =
        SlowFlow::calm(dot(point.state.velocity, point.state.velocity) / sound_squared);
    wave = wave * (1.0 - (1.0 - slow.on_velocity) * calm);
  }
  const Scalar pressure = point.state.pressure + point.state.density() * speed * (speed + wave);
  return join(Scalar(0.0), pressure * point.normal, Scalar(0.0));
}

/// What walls to which the gas sticks share. Their first vector is `velocity()`.
struct NoSlipWall : BoundaryRule {
  static constexpr Carrying carrying = Carrying::no_slip;

  static Parameter<VectorExpression> velocity() {
    return {"velocity", "The wall's, in m/s.", Quality::finite, &Units::speed, "at rest"};
  }

  /// The wall has the inner temperature.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    return with_pressure(point, point.state.pressure);
  }

  /// The wall's state keeps the inner density, so that no inner temperature can make it
  /// inadmissible.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value with_pressure(const Face& point,
                                                            const typename Face::Scalar& pressure) {
    const auto velocity = promote<typename Face::Scalar>(point.vector(0));
    return {point.gas.conserved(point.state.density(), velocity, pressure), wall_flux(point)};
  }

  /// The diffusive `flux` with `heat_flux` into the wall in place of its own conduction.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values with_heat_flux(
      const Face& point, const typename Face::Values& flux,
      const typename Face::Scalar& heat_flux) {
    const auto traction = momentum_of(flux);
    return join(typename Face::Scalar(0.0), traction,
                dot(traction, point.state.velocity) - heat_flux);
  }
};

}  // namespace bowshock
