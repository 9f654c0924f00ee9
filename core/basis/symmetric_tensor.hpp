#pragma once

#include "core/point.hpp"

namespace bowshock {

/// A symmetric tensor in two or three dimensions, with its entries at `symmetric_index`.
struct SymmetricTensor {
  std::array<double, 6> entries{};

  /// Adds `weight` times the outer product of `direction` with itself.
  void add_outer(double weight, const Point& direction);
  [[nodiscard]] Point operator*(const Point& direction) const;
  /// The product a · T b.
  [[nodiscard]] double between(const Point& a, const Point& b) const;
};

/// Eigenvalues in ascending order, and their unit vectors.
struct PrincipalAxes {
  int dim;
  std::array<double, 3> values{};
  std::array<Point, 3> directions{};

  PrincipalAxes(const SymmetricTensor& tensor, int dimensions);
  [[nodiscard]] SymmetricTensor tensor() const;
};

}  // namespace bowshock
