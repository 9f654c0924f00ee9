#pragma once

#include <limits>

#include "core/analysis/box_tree.hpp"

namespace bowshock {

/// The point of an element that stands for a target.
struct Location {
  int element = -1;
  Point coordinates{};
  /// From the target; zero when that is inside to within round-off.
  double distance = std::numeric_limits<double>::max();
};

/// Finds points in one rank's elements.
class PointLocator {
 public:
  /// `mesh` must outlive it.
  explicit PointLocator(const Mesh& mesh);

  /// Calls `visit(location)` for each element that may hold `target`.
  void for_candidates(const Point& target, const std::function<void(const Location&)>& visit) const;
  /// In an element that holds `target`, or else about as near as the mesh comes. It tries `hint`
  /// first, which may be the result for a point nearby.
  [[nodiscard]] Location nearest(const Point& target, const Location& hint = {}) const;

 private:
  [[nodiscard]] Location approach(int element, const Point& target) const;

  const Mesh& mesh_;
  std::vector<BoundingBox> boxes_;
  BoxTree tree_;
};

}  // namespace bowshock
