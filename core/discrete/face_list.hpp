#pragma once

#include <vector>

#include "core/discrete/neighborhood.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

struct ElementSide {
  int element = 0;
  int side = 0;
};

/// Faces from `first` on; whole tiles of them, the last filled up with copies of its last face.
struct FaceRange {
  int first = 0;
  int count = 0;
};

/// One rank's faces, each named by its left side, which is always ours. Ranges start on a tile.
struct FaceList {
  std::vector<ElementSide> faces;
  FaceRange interior;
  /// Faces shared with other ranks, in the order of `neighborhood`'s items. Both ranks compute
  /// them.
  FaceRange halo;
  /// One for each of the mesh's boundaries; empty for a periodic one.
  std::vector<FaceRange> boundaries;
  /// Those ranges together, with the copies that fill their tiles.
  FaceRange all_boundaries;
  Neighborhood neighborhood;

  FaceList(const MeshPart& part, int lanes, MPI_Comm comm);
};

}  // namespace bowshock
