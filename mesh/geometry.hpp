#pragma once

#include <algorithm>

#include "core/point.hpp"

namespace bowshock {

/// How far apart two copies of a point may lie, `reach` from the origin in cells whose shortest
/// edge is `edge`. It allows for single precision, but never confuses neighbouring points.
constexpr double coincidence_tolerance(double edge, double reach) {
  return std::min(0.2 * edge, 1e-4 * edge + 1e-6 * reach);
}

/// A key by which near points sort near each other, and few others do even on a regular grid.
/// It changes by less than the distance between two points.
inline double oblique_coordinate(const Point& position) {
  return dot(position, {1.0 / std::sqrt(3.0), 1.0 / std::sqrt(5.0), 1.0 / std::sqrt(7.0)});
}

constexpr double pi = 3.14159265358979323846;
constexpr double radians(double degrees) { return degrees * pi / 180.0; }

/// Zero stays zero.
inline Point normalized(const Point& vector) {
  const double length = norm(vector);
  return length > 0.0 ? (1.0 / length) * vector : vector;
}

inline double angle_between(const Point& a, const Point& b) {
  return std::atan2(norm(cross(a, b)), dot(a, b));
}

/// Widens the box from `low` to `high` until it holds `position`.
inline void enclose(const Point& position, Point& low, Point& high) {
  for (int d = 0; d < 3; ++d) {
    low[d] = std::min(low[d], position[d]);
    high[d] = std::max(high[d], position[d]);
  }
}

}  // namespace bowshock
