#pragma once

#include <vector>

#include "mesh/distribute.hpp"
#include "mesh/parallel/route.hpp"

namespace bowshock {

/// What lies beyond a side, before the mesh is partitioned.
struct Neighbor {
  /// Its position in the whole mesh; negative if there is none.
  GlobalIndex element = -1;
  int side = -1;
  int orientation = 0;
};

/// The neighbour of each (element, side) of a slice that is not on a boundary. Collective.
std::vector<Neighbor> match_sides(const Mesh& slice, const BlockLayout& elements);

/// Adds the neighbours across periodic boundaries, and returns the slice's `corners` with one
/// number for all periodic images of a vertex. Collective.
std::vector<GlobalIndex> match_periodic_sides(const Mesh& slice, const BlockLayout& elements,
                                              const std::vector<PeriodicPair>& pairs,
                                              std::vector<Neighbor>& neighbors);

/// The orientation under which `same(our corner, their corner)` holds all round a side, or -1.
template <class Same>
int find_orientation(int dim, const Same& same) {
  for (int turn = 0; turn < (dim == 2 ? 2 : 8); ++turn) {
    bool all = true;
    for (int c = 0; all && c < 2 * (dim - 1); ++c) all = same(c, neighbor_face_point(c, turn, 2));
    if (all) return turn;
  }
  return -1;
}

}  // namespace bowshock
