#pragma once

#include "core/physics/physics.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// The SI values of the solver's units. Lengths stay in metres, so that time is a distance too.
struct Units {
  double density = 1.0;
  /// The free stream's speed, or its speed of sound if that is higher.
  double speed = 1.0;
  double temperature = 1.0;

  explicit Units(const Settings& settings);

  [[nodiscard]] constexpr double pressure() const { return density * speed * speed; }
  [[nodiscard]] constexpr double time() const { return 1.0 / speed; }
  /// Of one of `count` conserved variables.
  [[nodiscard]] constexpr double variable(int index, int count) const {
    if (index == 0) return density;
    return index == count - 1 ? pressure() : density * speed;
  }
};

inline bool is_scalar(const Settings& settings) {
  return settings.physics.equations == EquationSet::advection_diffusion;
}

Physics scaled_physics(const Settings& settings);

StateExpression freestream_state(const Settings& settings);

double freestream_mach(const Settings& settings);

}  // namespace bowshock
