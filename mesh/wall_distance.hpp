#pragma once

#include <mpi.h>

#include <vector>

#include "core/analysis/box_tree.hpp"

namespace bowshock {

/// Points spread over some boundaries of the whole mesh, all of which every rank holds. The
/// distance to them is a wall's to a few per cent, once it is as long as a face is wide.
class WallDistance {
 public:
  /// `is_wall` has an entry for each boundary. Collective.
  WallDistance(const Mesh& mesh, const std::vector<bool>& is_wall, MPI_Comm comm);

  /// At most `limit`, which shortens the search.
  [[nodiscard]] double operator()(const Point& point, double limit) const;

 private:
  std::vector<Point> points_;
  BoxTree tree_;
};

}  // namespace bowshock
