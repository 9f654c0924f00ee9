#pragma once

#include <vector>

#include "mesh/body/wall.hpp"

namespace bowshock {

/// A wall as the graph of its vertices, which are numbered from zero.
struct WallVertices {
  struct Link {
    int vertex;
    /// Of the Laplacian along the wall.
    double weight;
  };
  struct Vertex {
    Point position{};
    /// Of unit length, into the gas.
    Point normal{};
    /// The share of the wall's length or area that it stands for.
    double area = 0.0;
    /// Whether it lies in the plane of symmetry that is normal to each axis.
    std::array<bool, 3> is_mirrored{};
    bool is_on_rim = false;
    std::vector<Link> links;
  };
  /// What lies beyond a side of a face, if not another face.
  enum class Beyond { face, mirror, rim };

  explicit WallVertices(const Wall& wall);

  /// Solves (1 - reach² Laplacian) result = values. The rim keeps its values if `holds_rim`.
  [[nodiscard]] std::vector<Point> smoothed(const std::vector<Point>& values,
                                            const std::vector<double>& reaches,
                                            bool holds_rim) const;

  std::vector<Vertex> all;
  /// (face, corner).
  std::vector<int> corners;
  /// (face, side).
  std::vector<Beyond> beyond;
  /// Whether the wall has a plane of symmetry normal to each axis.
  std::array<bool, 3> is_halved{};
};

}  // namespace bowshock
