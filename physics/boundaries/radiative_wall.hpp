#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// A no-slip wall that radiates away all the heat it receives.
struct RadiativeWall : NoSlipWall {
  enum Numbers { emissivity = first_own };

  static std::vector<BoundaryDescription> describe() {
    // Scaled so, the emissivity times the fourth power of the temperature is the heat flux.
    const auto unit = [](const Units& units) {
      constexpr double stefan_boltzmann = 5.670374419e-8;
      return units.heat_flux() / (stefan_boltzmann * std::pow(units.temperature, 4));
    };
    return {{"radiative-wall",
             BoundaryRole::no_slip_wall,
             numbers_with(
                 {{"emissivity", "The wall radiates away all the heat it receives.",
                   Quality::fraction, unit, "`0.8`", [](const SpaceSettings&) { return 0.8; }}}),
             {velocity()}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& point,
                                                         const typename Face::Values& flux) {
    return with_heat_flux(
        point, flux, point.number(emissivity) * square(square(point.gas.temperature(point.state))));
  }
};

}  // namespace bowshock
