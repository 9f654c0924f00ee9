#pragma once

#include <vector>

#include "mesh/parallel/lines.hpp"

namespace bowshock {

/// The elements of one rank in the order in which to store them.
struct LocalOrder {
  std::vector<int> elements;
  std::vector<int> line_offsets;
};

/// Keeps each line together. Lines stay in the order of the file if most follow a neighbour there,
/// and otherwise take the order of a k-d tree's leaves.
LocalOrder order_elements(const Mesh& mesh, const std::vector<GlobalIndex>& global_ids,
                          const std::vector<LinePlace>& places,
                          const std::vector<Neighbor>& neighbors);

}  // namespace bowshock
