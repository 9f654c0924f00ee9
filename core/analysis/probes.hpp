#pragma once

#include <mpi.h>

#include <vector>

#include "core/analysis/element_values.hpp"
#include "core/analysis/point_locator.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// Finds points in a distributed mesh once, and then evaluates solutions there. A point on a face
/// belongs to the element that comes first in the whole mesh, whatever the number of ranks. A point
/// within a thousandth of an element of the boundary, as on a wall's true shape, is moved onto it.
class Probes {
 public:
  /// Collective. All ranks pass the same points.
  Probes(const MeshPart& part, const std::vector<Point>& points, MPI_Comm comm);

  [[nodiscard]] bool is_inside(std::size_t point) const { return inside_[point]; }
  /// Collective, with the same result on all ranks. A point outside the mesh has no values.
  /// With a `gas`, its density and pressure are positive.
  [[nodiscard]] std::vector<Values> operator()(
      const Solution& solution, const std::optional<GasSettings>& gas = std::nullopt) const;

 private:
  int dim_;
  MPI_Comm comm_;
  std::vector<bool> inside_;
  std::vector<std::pair<std::size_t, Location>> owned_;
};

/// Those that no Probes would find. Collective.
std::vector<Point> points_outside(const MeshPart& part, const std::vector<Point>& points,
                                  MPI_Comm comm);

/// `count` evenly spaced points, both ends included.
std::vector<Point> line_points(const Point& from, const Point& to, int count);

}  // namespace bowshock
