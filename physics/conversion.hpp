#pragma once

#include "core/simd/vector.hpp"
#include "physics/boundary_type.hpp"

// From the SI values of formulas to what kernels read, on the host and the device alike.

namespace bowshock {

/// Of one boundary, state or source.
constexpr int most_slots = 20;

using PointValues = Vector<double, most_slots>;

struct Conversion {
  static constexpr int no_flaw = -1;

  int count = 0;
  /// A direction takes three slots, and the first has the quality.
  Vector<Quality, most_slots> qualities{};
  PointValues units{};

  /// Converts in place. Returns the first slot that lacks its quality, after which the values mean
  /// nothing.
  BOWSHOCK_INLINE int operator()(PointValues& values) const {
    for (int slot = 0; slot < count; ++slot) {
      const Quality quality = qualities[slot];
      double size = values[slot];
      if (quality == Quality::direction) {
        size = square_root(square(size) + square(values[slot + 1]) + square(values[slot + 2]));
        for (int axis = 0; axis < 3; ++axis) values[slot + axis] /= size;
      }
      if (!holds(quality, size)) return slot;
      values[slot] /= units[slot];
    }
    return no_flaw;
  }

 private:
  static BOWSHOCK_INLINE bool holds(Quality quality, double value) {
    if (quality == Quality::any || quality == Quality::word) return true;
    if (quality == Quality::share) return 0.0 <= value && value <= 1.0;
    if (quality == Quality::finite) return magnitude(value) < HUGE_VAL;
    return 0.0 < value && (quality == Quality::fraction ? value <= 1.0 : value < HUGE_VAL);
  }
};

}  // namespace bowshock
