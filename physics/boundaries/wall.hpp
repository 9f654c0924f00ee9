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

/// What walls to which the gas sticks share. Their first vector is `velocity()`, and their numbers
/// come from `numbers_with`.
struct NoSlipWall : BoundaryRule {
  static constexpr Carrying carrying = Carrying::no_slip;

  enum SharedNumbers { catalysis, accommodation, first_own };

  static std::vector<Parameter<Expression>> numbers_with(std::vector<Parameter<Expression>> own) {
    Parameter<Expression> recombining{"catalysis",
                                      "The share of the atoms that strike it and recombine.",
                                      Quality::share, nullptr, "`\"none\"`"};
    recombining.words = {{"none", 0.0}, {"full", 1.0}};
    Parameter<Expression> accommodating{
        "vibrational_accommodation",
        "The share of the molecules that strike it and take its temperature in their vibration.",
        Quality::share,
        nullptr,
        "`1`",
        [](const SpaceSettings&) { return 1.0; }};
    recombining.least_temperatures = 1;
    accommodating.least_temperatures = 2;
    own.insert(own.begin(), {recombining, accommodating});
    return own;
  }

  static Parameter<VectorExpression> velocity() {
    return {"velocity", "The wall's, in m/s.", Quality::finite, &Units::speed, "at rest"};
  }

  /// The wall has the inner temperature.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    return with_energy(point, point.gas.internal_energy(point.state));
  }

  /// The wall's state keeps the inner density, so that no inner temperature can make it
  /// inadmissible.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value with_energy(const Face& point,
                                                          const typename Face::Scalar& internal) {
    const auto velocity = promote<typename Face::Scalar>(point.vector(0));
    return {conserved_of(point.state.density(), velocity, internal), wall_flux(point)};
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
