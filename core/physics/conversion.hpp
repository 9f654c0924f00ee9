#pragma once

#include "core/physics/units.hpp"
#include "core/simd/vector.hpp"

// From the SI values of formulas to what kernels read, on the host and the device alike.

namespace bowshock {

constexpr int most_variables = 5;

/// One number for each variable. For a gas they are a scalar, a vector and another scalar, in the
/// order of the conserved variables and of BoundaryPoint's accessors.
using PointValues = Vector<double, most_variables>;

/// What the numbers are. Those that go unnamed stay as they are.
enum class Meaning {
  ready,
  /// The advected scalar.
  scalar_state,
  /// Density, velocity and pressure.
  gas_state,
  /// A rate for each conserved variable.
  source,
  /// The vector is a velocity.
  wall,
  /// A velocity and a temperature.
  isothermal_wall,
  /// Total pressure, a direction and total temperature.
  inlet,
  /// The first is a pressure.
  outlet,
  /// The vector is a direction.
  normal,
};

enum class Quality { none, finite, positive, direction };

/// A quality that the number in `slot`, or the vector that starts there, should have had.
struct Flaw {
  Quality lacks = Quality::none;
  int slot = 0;
};

struct Conversion {
  Meaning meaning;
  int variables;
  Units units;
  double gamma;

  /// Converts in place. With a flaw, the first one is returned and the values mean nothing.
  BOWSHOCK_INLINE Flaw operator()(PointValues& values) const {
    Flaw flaw;
    const int last = variables - 1;
    const auto require = [&](bool holds, Quality quality, int slot) {
      if (!holds && flaw.lacks == Quality::none) flaw = {quality, slot};
    };
    const auto positive = [&](int slot, double unit) {
      require(values[slot] > 0.0 && is_finite(values[slot]), Quality::positive, slot);
      values[slot] /= unit;
    };
    const auto vector = [&](bool is_direction) {
      double squares = 0.0;
      for (int v = 1; v < last; ++v) squares += values[v] * values[v];
      require(is_finite(squares), Quality::finite, 1);
      require(!is_direction || squares > 0.0, Quality::direction, 1);
      const double factor = 1.0 / (is_direction ? square_root(squares) : units.speed);
      for (int v = 1; v < last; ++v) values[v] *= factor;
    };

    switch (meaning) {
      case Meaning::ready:
        break;
      case Meaning::gas_state:
        require(!(values[0] <= 0.0 || values[last] <= 0.0), Quality::positive, 0);
        make_conserved(values);
        [[fallthrough]];
      case Meaning::scalar_state:
        require(is_finite(values[last]), Quality::finite, last);
        break;
      case Meaning::source:
        for (int v = 0; v < variables; ++v) {
          values[v] = values[v] * units.time() / units.variable(v, variables);
          require(is_finite(values[v]), Quality::finite, v);
        }
        break;
      case Meaning::wall:
      case Meaning::isothermal_wall:
        vector(false);
        if (meaning == Meaning::isothermal_wall) positive(last, units.temperature);
        break;
      case Meaning::inlet:
        positive(0, units.pressure());
        positive(last, units.temperature);
        vector(true);
        break;
      case Meaning::outlet:
        positive(0, units.pressure());
        break;
      case Meaning::normal:
        vector(true);
        break;
    }
    return flaw;
  }

 private:
  static BOWSHOCK_INLINE bool is_finite(double value) { return magnitude(value) < HUGE_VAL; }

  BOWSHOCK_INLINE void make_conserved(PointValues& values) const {
    const int last = variables - 1;
    const double density = values[0] /= units.density;
    double energy = values[last] / units.pressure() / (gamma - 1.0);
    for (int v = 1; v < last; ++v) {
      const double velocity = values[v] / units.speed;
      values[v] = density * velocity;
      energy += 0.5 * density * velocity * velocity;
    }
    values[last] = energy;
  }
};

}  // namespace bowshock
