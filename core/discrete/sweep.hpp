#pragma once

#include <vector>

#include "core/discrete/connectivity.hpp"

namespace bowshock {

/// Tiles of elements or faces, sorted by the step in which a kernel takes them.
struct TileSteps {
  std::vector<int> tiles;
  /// Step s takes those from `starts[s]` up to `starts[s + 1]`.
  std::vector<int> starts;
};

/// An order for the residual's three kernels in which each takes its turn as soon as its inputs are
/// ready, and so finds them in cache. Step 0 has the traces that other ranks need, and the last
/// step only the divergence of the tiles that wait for theirs.
struct Sweep {
  int steps = 0;
  TileSteps traces;
  TileSteps interior;
  TileSteps boundaries;
  TileSteps volumes;
  /// Traces that are not kept need room only until their tile's divergence is done. This is, for
  /// each tile, the tile whose room it may then use, so that few are used and stay in cache. Tiles
  /// that other ranks need keep their own.
  std::vector<int> rooms;

  Sweep(const Shape& shape, const FaceList& faces, const std::vector<SideRecord>& sides,
        int tiles_per_step);
};

}  // namespace bowshock
