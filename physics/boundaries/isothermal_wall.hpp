#pragma once

#include "physics/boundaries/wall.hpp"

namespace bowshock {

/// A no-slip wall at a given temperature.
struct IsothermalWall : NoSlipWall {
  enum Numbers { temperature };

  static std::vector<BoundaryDescription> describe() {
    return {{"isothermal-wall",
             BoundaryRole::no_slip_wall,
             {{"temperature", "The wall's, in K.", Quality::positive, &Units::temperature}},
             {velocity()}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    return with_pressure(point, point.state.density() * point.number(temperature));
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& /*point*/,
                                                         typename Face::Values flux) {
    flux[0] = 0.0;
    return flux;
  }
};

}  // namespace bowshock
