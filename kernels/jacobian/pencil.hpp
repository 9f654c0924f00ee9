#pragma once

#include "core/discrete/shape.hpp"

namespace bowshock {

/// The unknowns of the points that lie in line with one point of a side.
///
/// A neighbour's traces at that point reach other unknowns only through the viscous terms that mix
/// two directions. The factors leave those out, which costs no iterations even on skewed cells.
struct Pencil {
  int variables;
  int first;
  /// From one point's unknowns to the next one's.
  int step;

  constexpr Pencil(const Shape& shape, int side, int face_point)
      : variables(shape.variables),
        first(line_start(face_point, power(shape.n, direction_of(side)), shape.n) * variables),
        step(power(shape.n, direction_of(side)) * variables) {}

  static constexpr int rows(const Shape& shape) { return shape.n * shape.variables; }
  [[nodiscard]] constexpr int unknown(int row) const {
    return first + row / variables * step + row % variables;
  }
};

}  // namespace bowshock
