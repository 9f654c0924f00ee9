#pragma once

#include <mpi.h>

#include <optional>

#include "core/collective.hpp"
#include "core/sparse/block_lu.hpp"
#include "solvers/linear/coarse/device_block_lu.hpp"

namespace bowshock {

/// The coarse level's direct solver. Every rank gathers the whole matrix. CPUs share its solution.
/// GPUs each repeat it, since they wait for the top of the elimination tree, which cannot be
/// shared. All members are collective.
class CoarseSolver {
 public:
  /// This rank has `own` of the `count` block rows, and the blocks at `own_places`.
  CoarseSolver(int count, int own, int size, const std::vector<BlockPlace>& own_places,
               MPI_Comm comm);

  /// Returns false, on all ranks alike, if the matrix is singular.
  bool factorize(const DeviceArray<float>& own_blocks);
  /// For the right side whose own rows are these sums of `terms`. The solution has all ranks' rows.
  const double* solve(const SumTable& sums, const double* terms);

 private:
  RankShares block_shares_;
  RankShares value_shares_;
  std::optional<BlockLu> on_host_;
  std::optional<DeviceBlockLu> on_device_;
  /// A GPU with no other rank needs nothing of the host.
  bool stays_on_device_;
  std::vector<float> own_blocks_;
  std::vector<float> all_blocks_;
  DeviceArray<float> gathered_blocks_;
  std::size_t own_count_;
  PinnedArray own_values_;
  PinnedArray all_values_;
  Field right_side_;
  Field solution_;
};

}  // namespace bowshock
