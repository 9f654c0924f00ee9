#pragma once

#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// The inflow of a fitted shock, which is given the state behind it. It lets in that state's
/// fluxes, which are the free stream's, and lets one sound wave out.
///
/// The wave is what a Riemann solver adds to the flux of mass. Once the shock's motion has made
/// that vanish, the other fluxes are exact too, even where the gas relaxes within the first cell.
struct FittedShock : BoundaryRule {
  static constexpr Carrying carrying = Carrying::upwind;

  static std::vector<BoundaryDescription> describe() {
    return {{"bow-shock", BoundaryRole::state}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    using Scalar = typename Face::Scalar;
    const auto riemann = point.against(point.given_state(), 0.0);
    const auto behind = point.gas.state(point.given_state());
    const Scalar speed = dot(behind.velocity, point.normal);
    const Scalar mass = riemann.flux[0];
    const Scalar push = (mass - behind.density() * speed) * point.gas.sound_speed(behind);
    const auto flux = join(mass, mass * behind.velocity + (behind.pressure + push) * point.normal,
                           mass * behind.total_enthalpy() + push * speed);
    // On its way to its place, a piece of the shock may lean out of the stream.
    return {riemann.state, select(speed < 0.0, flux, riemann.flux)};
  }

  /// Nothing diffuses into the stream ahead.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& /*point*/,
                                                         const typename Face::Values& /*flux*/) {
    return zeros<typename Face::Scalar, Face::dim + 2>();
  }
};

}  // namespace bowshock
