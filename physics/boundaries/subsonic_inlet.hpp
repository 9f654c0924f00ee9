#pragma once

#include "physics/boundaries/boundary_rule.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {

/// Total pressure, total temperature and direction from outside; the outgoing Riemann invariant
/// from inside (Carlson 2011, NASA TM 217181).
struct SubsonicInlet : BoundaryRule {
  static constexpr Carrying carrying = Carrying::fixed;
  enum Numbers { plenum_pressure, plenum_temperature };
  enum Vectors { inflow_direction };

  static std::vector<BoundaryDescription> describe() {
    const auto of_stream = [](auto total) {
      return [total](const SpaceSettings& given) { return total(given.gas, given.freestream); };
    };
    return {{"subsonic-inlet",
             BoundaryRole::opening,
             {{"total_pressure", "In Pa.", Quality::positive, &Units::pressure, "free stream",
               of_stream(total_pressure)},
              {"total_temperature", "In K.", Quality::positive, &Units::temperature, "free stream",
               of_stream(total_temperature)}},
             {{"direction", "Of any length. With no stream, the gas enters along the normal.",
               Quality::direction, nullptr, "free stream",
               [](const SpaceSettings& given) { return freestream_state(given).velocity; }}}}};
  }

  template <class Face>
  static BOWSHOCK_INLINE typename Face::Value value(const Face& point) {
    using Scalar = typename Face::Scalar;
    using Real = typename Face::Real;
    const double gamma = point.gas.gamma;
    const double half = 0.5 * (gamma - 1.0);
    const auto given = point.vector(inflow_direction);
    const auto direction =
        given - select(Real(0.0) < dot(given, given), Real(0.0), Real(1.0)) * point.normal;
    const Real cosine = dot(direction, point.normal);
    const Real total_sound_squared = gamma * point.number(plenum_temperature);

    // With c = invariant - half cosine speed, the energy equation is a quadratic for the speed.
    const Scalar invariant =
        point.gas.sound_speed(point.state) + half * dot(point.state.velocity, point.normal);
    const Real quadratic = half * (1.0 + half * cosine * cosine);
    const Scalar linear = half * cosine * invariant;
    const Scalar discriminant =
        larger(linear * linear - quadratic * (invariant * invariant - total_sound_squared),
               Scalar(1e-12 * total_sound_squared));
    const Real sonic = square_root(total_sound_squared * (1.0 / (1.0 + half)));
    const Scalar speed = smaller(
        larger((linear + square_root(discriminant)) / quadratic, Scalar(-sonic)), Scalar(sonic));

    const Scalar cooling = 1.0 - half * speed * speed / total_sound_squared;
    const Scalar pressure = point.number(plenum_pressure) * raise(cooling, gamma / (gamma - 1.0));
    const Scalar density = pressure / (cooling * point.number(plenum_temperature));
    return point.with_state(point.gas.conserved(density, speed * direction, pressure));
  }
};

}  // namespace bowshock
