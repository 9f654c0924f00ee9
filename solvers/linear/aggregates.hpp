#pragma once

#include <vector>

#include "solvers/space/device_grid.hpp"

namespace bowshock {

/// Small patches of elements, each within one rank, numbered through all ranks.
struct Aggregates {
  int count = 0;
  /// Indexed like `SideRecord::neighbor`, so ghosts have theirs too.
  std::vector<int> of_element;

  /// Aims for no more than `wanted`; a smaller mesh has one for each element. Collective.
  Aggregates(const DeviceGrid& space, int wanted);
};

}  // namespace bowshock
