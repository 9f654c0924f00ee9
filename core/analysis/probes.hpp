#pragma once

#include <mpi.h>

#include <vector>

#include "core/analysis/sampler.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// Finds points in a distributed mesh once, and then evaluates solutions there. A point on a face
/// belongs to the element that comes first in the whole mesh, whatever the number of ranks. A point
/// within a thousandth of an element of the boundary, as on a wall's true shape, is moved onto it.
class Probes {
 public:
  /// Collective. All ranks pass the same points, and `part` must outlive the probes.
  Probes(const MeshPart& part, const std::vector<Point>& points, MPI_Comm comm);

  [[nodiscard]] bool is_inside(std::size_t point) const { return inside_[point]; }
  /// Collective, with the same result on all ranks. A point outside the mesh has no values.
  [[nodiscard]] std::vector<Values> operator()(const Solution& solution) const;

 private:
  struct Location {
    std::size_t point = 0;
    int element = 0;
    Point coordinates{};
  };

  const Mesh& mesh_;
  MPI_Comm comm_;
  std::vector<bool> inside_;
  std::vector<Location> owned_;
};

/// `count` evenly spaced points, both ends included.
std::vector<Point> line_points(const Point& from, const Point& to, int count);

}  // namespace bowshock
