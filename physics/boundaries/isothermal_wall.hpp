#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// A wall at a given temperature. The gas sticks to it, or slips as Maxwell and Smoluchowski have
/// it for full accommodation. Their gradients cancel against those of stress and conduction, so the
/// slip and the jump of temperature give the fluxes at once.
struct IsothermalWall : NoSlipWall {
  static constexpr bool holds_temperature = true;
  enum Numbers { temperature = first_own, slip };

  static std::vector<BoundaryDescription> describe() {
    Parameter<Expression> slipping{
        "slip", "Whether velocity and temperature jump at the wall, as in thin gas.", Quality::word,
        nullptr, "`\"none\"`"};
    slipping.words = {{"none", 0.0}, {"maxwell", 1.0}};
    return {
        {"isothermal-wall",
         BoundaryRole::no_slip_wall,
         numbers_with({{"temperature", "The wall's, in K.", Quality::positive, &Units::temperature},
                       slipping}),
         {velocity()}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    const auto& gas = point.state;
    if (!slips(point)) return with_energy(point, energy_at_wall(point));
    return {conserved_of(gas.density(), along_wall(point, gas.velocity),
                         point.gas.internal_energy(gas)),
            wall_flux(point)};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& point,
                                                         typename Face::Values flux) {
    using Scalar = typename Face::Scalar;
    flux[0] = 0.0;
    if (!slips(point)) return flux;
    const auto& gas = point.state;
    const Scalar pressure = point.gas.smooth_pressure(gas);
    const Scalar speed = square_root((2.0 / M_PI) * pressure * gas.volume);
    const auto traction = dot(momentum_of(flux), point.normal) * point.normal -
                          (gas.density() * speed) * gas.velocity;
    const Scalar excess =
        point.gas.internal_energy(gas) - energy_at_wall(point) +
        0.5 * pressure * (1.0 - point.number(temperature) / point.gas.temperature(gas));
    return with_heat_flux(point, join(flux[0], traction, flux[0]), speed * excess);
  }

 private:
  template <class Face>
  static BOWSHOCK_INLINE bool slips(const Face& point) {
    return in_any_lane(typename Face::Real(0.0) < point.number(slip));
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Scalar energy_at_wall(const Face& point) {
    return point.gas.energy_at_temperature(point.state.density(),
                                           typename Face::Scalar(point.number(temperature)));
  }

  template <class Face, class Direction>
  static BOWSHOCK_INLINE Direction along_wall(const Face& point, const Direction& vector) {
    return vector - dot(vector, point.normal) * point.normal;
  }
};

}  // namespace bowshock
