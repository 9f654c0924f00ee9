#pragma once

#include <vector>

#include "mesh/parallel/neighbors.hpp"

namespace bowshock {

/// Where an element lies in its line.
struct LinePlace {
  /// The line's number. Lines are numbered in the order of their first elements.
  GlobalIndex line = 0;
  int position = 0;
};

struct Lines {
  /// For each element of the slice.
  std::vector<LinePlace> places;
  /// In the whole mesh.
  GlobalIndex count = 0;
};

/// Chains thin elements through their largest faces, whichever slices they lie in. The result does
/// not depend on the number of ranks. Collective.
Lines find_lines(const Mesh& slice, const BlockLayout& elements,
                 const std::vector<Neighbor>& neighbors);

/// The rank for each element of the slice: lines stay whole, ranks get about equally many elements,
/// and few faces are cut. Collective.
std::vector<int> partition_lines(const Lines& lines, const BlockLayout& elements,
                                 const std::vector<Neighbor>& neighbors);

/// The `element` of each neighbour.
std::vector<GlobalIndex> elements_of(const std::vector<Neighbor>& neighbors);

}  // namespace bowshock
