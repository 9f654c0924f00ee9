#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// A no-slip wall that takes a given heat flux.
struct HeatFluxWall : NoSlipWall {
  enum Numbers { heat_flux = first_own };

  static std::vector<BoundaryDescription> describe() {
    return {{"heat-flux-wall",
             BoundaryRole::no_slip_wall,
             numbers_with(
                 {{"heat_flux", "Into the wall, in W/m².", Quality::finite, &Units::heat_flux}}),
             {velocity()}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& point,
                                                         const typename Face::Values& flux) {
    return with_heat_flux(point, flux, point.number(heat_flux));
  }
};

}  // namespace bowshock
