#pragma once

#include "core/simd/smooth_step.hpp"
#include "physics/boundaries/boundary_rule.hpp"

namespace bowshock {

/// The wave that brings the gas inside to the given static pressure is a shock or an expansion
/// (Toro 2009, section 4.2). The boundary takes the state that this wave leaves on it. So a low
/// pressure chokes the outlet, and a high one pushes a shock into a supersonic stream.
struct PressureOutlet : BoundaryRule {
  enum Numbers { static_pressure };

  static std::vector<BoundaryDescription> describe() {
    return {{"pressure-outlet",
             BoundaryRole::opening,
             {{"pressure", "Static, in Pa.", Quality::positive, &Units::pressure, "free stream",
               [](const SpaceSettings& given) { return given.freestream.pressure; }}}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    using Scalar = typename Face::Scalar;
    const auto& inside = point.state;
    const auto gamma = point.gas.isentropic_exponent(inside);
    const auto half = 0.5 * (gamma - 1.0);
    const Scalar sound = point.gas.sound_speed(inside);
    const Scalar mach = dot(inside.velocity, point.normal) / sound;
    const Scalar pressure = point.gas.smooth_pressure(inside);
    const Scalar ratio = Scalar(point.number(static_pressure)) / pressure;

    // The Mach number of the wave's front, against the gas.
    const Scalar front = square_root(1.0 + (0.5 + 0.5 / gamma) * larger(ratio - 1.0, Scalar(0.0)));
    // An expansion cools the gas no further than to sonic speed on the boundary.
    const Scalar cooling =
        smaller(larger(raise(ratio, half / gamma), (1.0 + half * mach) * (1.0 / (1.0 + half))),
                Scalar(1.0));
    const auto is_shock = Scalar(1.0) < ratio;
    const Scalar squeeze =
        select(is_shock, (1.0 + half) / (half + 1.0 / (front * front)), raise(cooling, 1.0 / half));
    const Scalar gain =
        select(is_shock, (1.0 - ratio) / (gamma * front), (1.0 - cooling) * (1.0 / half));
    const Scalar density = squeeze * inside.density();
    const auto behind =
        conserved_of(density, inside.velocity + (gain * sound) * point.normal,
                     point.gas.energy_at_pressure(
                         density, pressure * select(is_shock, ratio, squeeze * cooling * cooling)));

    // The flux has no jump as a shock comes to stand on the boundary, and the state must have none.
    const Scalar entered = smooth_step(1.0 - mach / front, 0.0, 0.2);
    return {inside.conserved + entered * (behind - inside.conserved),
            point.gas.state(select(mach < front, behind, inside.conserved)).flux(point.normal)};
  }
};

}  // namespace bowshock
