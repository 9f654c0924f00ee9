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
    const auto [gamma, total_sound_squared] = reservoir(point);
    const auto half = 0.5 * (gamma - 1.0);
    const auto given = point.vector(inflow_direction);
    const auto direction =
        given - select(Real(0.0) < dot(given, given), Real(0.0), Real(1.0)) * point.normal;
    const Real cosine = dot(direction, point.normal);

    // With c = invariant - half cosine speed, the energy equation is a quadratic for the speed.
    const Scalar invariant =
        point.gas.sound_speed(point.state) + half * dot(point.state.velocity, point.normal);
    const auto quadratic = half * (1.0 + half * cosine * cosine);
    const Scalar linear = half * cosine * invariant;
    const Scalar discriminant =
        larger(linear * linear - quadratic * (invariant * invariant - total_sound_squared),
               Scalar(1e-12 * total_sound_squared));
    const auto sonic = square_root(total_sound_squared * (1.0 / (1.0 + half)));
    const Scalar speed = smaller(
        larger((linear + square_root(discriminant)) / quadratic, Scalar(-sonic)), Scalar(sonic));

    const Scalar cooling = 1.0 - half * speed * speed / total_sound_squared;
    const Scalar pressure = point.number(plenum_pressure) * raise(cooling, gamma / (gamma - 1.0));
    const Scalar density = gamma * pressure / (cooling * total_sound_squared);
    return point.with_state(
        conserved_of(density, speed * direction, point.gas.energy_at_pressure(density, pressure)));
  }

 private:
  template <class Exponent, class Scalar>
  struct Reservoir {
    Exponent gamma;
    Scalar sound_squared;
  };

  /// A real gas expands to the inlet with its reservoir's isentropic exponent.
  template <class Face>
  static BOWSHOCK_INLINE auto reservoir(const Face& point) {
    using Scalar = typename Face::Scalar;
    const auto& gas = point.gas;
    if constexpr (std::decay_t<decltype(gas)>::is_perfect) {
      return Reservoir<double, typename Face::Real>{gas.gamma,
                                                    gas.gamma * point.number(plenum_temperature)};
    } else {
      const Scalar pressure(point.number(plenum_pressure));
      const Scalar temperature(point.number(plenum_temperature));
      // The molar mass changes so slowly with density that each pass gains a digit.
      Reservoir<Scalar, Scalar> result{Scalar(1.4), 1.4 * temperature};
      BOWSHOCK_KEEP_ROLLED
      for (int pass = 0; pass < 6; ++pass) {
        const Scalar density = result.gamma * pressure / result.sound_squared;
        const auto state = gas.state(join(density, zeros<Scalar, Face::dim>(),
                                          gas.energy_at_temperature(density, temperature)));
        result = {gas.isentropic_exponent(state), gas.sound_squared(state)};
      }
      return result;
    }
  }
};

}  // namespace bowshock
