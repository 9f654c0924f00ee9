#pragma once

#include <vector>

#include "solvers/space/device_grid.hpp"

namespace bowshock {

/// Compact patches of elements, each within one rank, numbered through all ranks.
struct Aggregates {
  int count = 0;
  /// This rank's are `own` from `first` on.
  int first = 0;
  int own = 0;
  /// Indexed like `SideRecord::neighbor`, so ghosts have theirs too.
  std::vector<int> of_element;

  /// Joins pairs, across their widest faces first, until no more than `wanted` are left or none can
  /// be joined. Collective.
  Aggregates(const DeviceGrid& space, int wanted);
};

}  // namespace bowshock
