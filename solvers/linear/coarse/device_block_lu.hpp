#pragma once

#include "core/sparse/elimination.hpp"
#include "kernels/indexed.hpp"
#include "kernels/jacobian/sparse_lu.hpp"

namespace bowshock {

/// BlockLu for a GPU: all rows of one level of the elimination tree are taken at once.
class DeviceBlockLu {
 public:
  DeviceBlockLu(int count, int size, const std::vector<BlockPlace>& places);

  /// Takes one column-major block for each place. Returns false if a pivot is singular.
  bool factorize(const float* blocks);
  void solve(const double* right_side, double* solution);

 private:
  struct Level {
    Tiles blocks;
    Tiles right_blocks;
  };

  const int* keep(const std::vector<int>& indices);
  void sort_into_levels(const SparseElimination& elimination);

  std::vector<DeviceArray<int>> indices_;
  SumTable given_blocks_;
  DeviceArray<float> blocks_;
  /// The blocks before they are padded, which mostly are the blocks themselves.
  DeviceArray<float> sums_;
  SparseLu lu_;
  std::vector<Level> levels_;
  PinnedArray singular_;
  DeviceArray<float> work_;
  DeviceArray<unsigned> counters_;
  unsigned solves_ = 0;
};

}  // namespace bowshock
