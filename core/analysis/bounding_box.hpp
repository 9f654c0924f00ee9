#pragma once

#include <mpi.h>

#include <algorithm>
#include <limits>

#include "mesh/mesh.hpp"

namespace bowshock {

struct BoundingBox {
  static constexpr double far = std::numeric_limits<double>::max();
  Point lower{far, far, far};
  Point upper{-far, -far, -far};

  void include(const Point& point) {
    for (int d = 0; d < 3; ++d) {
      lower[d] = std::min(lower[d], point[d]);
      upper[d] = std::max(upper[d], point[d]);
    }
  }
  /// Grows to hold the boxes of all ranks.
  void merge(MPI_Comm comm) {
    MPI_Allreduce(MPI_IN_PLACE, lower.data(), 3, MPI_DOUBLE, MPI_MIN, comm);
    MPI_Allreduce(MPI_IN_PLACE, upper.data(), 3, MPI_DOUBLE, MPI_MAX, comm);
  }

  [[nodiscard]] bool is_empty() const { return lower[0] > upper[0]; }
  [[nodiscard]] Point extent() const { return upper - lower; }
  [[nodiscard]] bool contains(const Point& point, double margin) const {
    for (int d = 0; d < 3; ++d) {
      if (point[d] < lower[d] - margin || point[d] > upper[d] + margin) return false;
    }
    return true;
  }
};

/// Of the nodes: a curved side may bulge a little beyond it.
inline BoundingBox element_box(const Mesh& mesh, int element) {
  BoundingBox box;
  const Point* nodes = mesh.element_nodes(element);
  for (int node = 0; node < mesh.nodes_per_element(); ++node) box.include(nodes[node]);
  return box;
}

/// Collective.
inline BoundingBox box_of(const std::vector<Point>& points, MPI_Comm comm) {
  BoundingBox box;
  for (const Point& point : points) box.include(point);
  box.merge(comm);
  return box;
}

/// Collective.
inline BoundingBox mesh_box(const Mesh& mesh, MPI_Comm comm) { return box_of(mesh.nodes, comm); }

}  // namespace bowshock
