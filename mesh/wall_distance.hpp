#pragma once

#include <mpi.h>

#include <vector>

#include "mesh/mesh.hpp"

namespace bowshock {

/// Points spread over some boundaries of the whole mesh, as a k-d tree that every rank holds. The
/// distance to them is a wall's to a few per cent, once it is as long as a face is wide.
class WallDistance {
 public:
  /// `is_wall` has an entry for each boundary. Collective.
  WallDistance(const Mesh& mesh, const std::vector<bool>& is_wall, MPI_Comm comm);

  /// At most `limit`, which shortens the search.
  [[nodiscard]] double operator()(const Point& point, double limit) const;

 private:
  void sort(std::size_t first, std::size_t last);
  void search(std::size_t first, std::size_t last, const Point& point, double& nearest) const;

  /// The middle one of each range divides the others along its own direction.
  std::vector<Point> points_;
  std::vector<char> directions_;
};

}  // namespace bowshock
