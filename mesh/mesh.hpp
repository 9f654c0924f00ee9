#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/point.hpp"
#include "mesh/reference_element.hpp"

namespace bowshock {

using GlobalIndex = std::int64_t;

/// Right-handed quadrilaterals or hexahedra. Each element carries its own geometry, so any subset
/// of the elements is a Mesh too and can be sent to another rank.
struct Mesh {
  static constexpr int no_boundary = -1;

  int dim = 2;
  /// Polynomial degree of the geometry.
  int degree = 1;
  /// (element, node): (degree + 1)^dim equidistant nodes, the first direction running fastest.
  std::vector<Point> nodes;
  /// (element, corner): vertex numbers, equal where elements meet; bit d of `corner` is the end in
  /// direction d. The numbers need not be contiguous.
  std::vector<GlobalIndex> corners;
  /// (element, side): an index into `boundary_names`, or `no_boundary`.
  std::vector<int> side_boundaries;
  std::vector<std::string> boundary_names;

  [[nodiscard]] int nodes_per_element() const { return power(degree + 1, dim); }
  [[nodiscard]] int corners_per_element() const { return 1 << dim; }
  [[nodiscard]] int sides_per_element() const { return 2 * dim; }
  [[nodiscard]] int element_count() const {
    return static_cast<int>(corners.size() / corners_per_element());
  }
  [[nodiscard]] const Point* element_nodes(int element) const {
    return &nodes[static_cast<std::size_t>(element) * nodes_per_element()];
  }
  [[nodiscard]] int boundary(int element, int side) const {
    return side_boundaries[static_cast<std::size_t>(element) * sides_per_element() + side];
  }
};

}  // namespace bowshock
