#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// A no-slip wall that takes no heat.
struct AdiabaticWall : NoSlipWall {
  static std::vector<BoundaryDescription> describe() {
    return {{"adiabatic-wall", BoundaryRole::no_slip_wall, numbers_with({}), {velocity()}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& point,
                                                         const typename Face::Values& flux) {
    return with_heat_flux(point, flux, 0.0);
  }
};

}  // namespace bowshock
