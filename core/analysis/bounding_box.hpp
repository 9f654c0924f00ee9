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
  [[nodiscard]] Point center() const { return 0.5 * (lower + upper); }
  /// Zero within it.
  [[nodiscard]] double distance_to(const Point& point) const {
    Point gap{};
    for (int d = 0; d < 3; ++d) gap[d] = std::max({lower[d] - point[d], point[d] - upper[d], 0.0});
    return norm(gap);
  }
  /// Empty if the two do not meet.
  [[nodiscard]] BoundingBox overlap(const BoundingBox& other) const {
    BoundingBox shared;
    for (int d = 0; d < 3; ++d) {
      shared.lower[d] = std::max(lower[d], other.lower[d]);
      shared.upper[d] = std::min(upper[d], other.upper[d]);
      if (shared.lower[d] > shared.upper[d]) return {};
    }
    return shared;
  }
};

/// Of the nodes: a curved side may bulge a little beyond it.
inline BoundingBox element_box(const Mesh& mesh, int element) {
  BoundingBox box;
  const Point* nodes = mesh.element_nodes(element);
  for (int node = 0; node < mesh.nodes_per_element(); ++node) box.include(nodes[node]);
  return box;
}

/// With room for that bulge.
inline BoundingBox wide_element_box(const Mesh& mesh, int element) {
  const BoundingBox box = element_box(mesh, element);
  const Point margin = (0.1 * norm(box.extent())) * Point{1.0, 1.0, 1.0};
  return {box.lower - margin, box.upper + margin};
}

/// Collective.
inline BoundingBox box_of(const std::vector<Point>& points, MPI_Comm comm) {
  BoundingBox box;
  for (const Point& point : points) box.include(point);
  box.merge(comm);
  return box;
}

/// The `place` of the rank whose `value` is greatest. Collective.
inline Point place_of_greatest(double value, Point place, MPI_Comm comm) {
  struct {
    double value;
    int rank;
  } greatest{value, 0};
  MPI_Comm_rank(comm, &greatest.rank);
  MPI_Allreduce(MPI_IN_PLACE, &greatest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, comm);
  MPI_Bcast(place.data(), 3, MPI_DOUBLE, greatest.rank, comm);
  return place;
}

/// Collective.
inline BoundingBox mesh_box(const Mesh& mesh, MPI_Comm comm) { return box_of(mesh.nodes, comm); }

}  // namespace bowshock
