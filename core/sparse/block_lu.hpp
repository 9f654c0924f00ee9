#pragma once

#include <vector>

#include "core/sparse/elimination.hpp"

namespace bowshock {

/// A sparse direct solver on the host, for small dense blocks in single precision. It pivots
/// only within the diagonal blocks.
class BlockLu {
 public:
  /// `count` block rows of `size` rows each. Every place may occur more than once.
  BlockLu(int count, int size, const std::vector<BlockPlace>& places);

  /// Takes one column-major block for each place. Returns false if a pivot is singular.
  bool factorize(const float* blocks);
  /// In place.
  void solve(double* values);

 private:
  template <int Size>
  bool eliminate();
  template <int Size>
  void substitute();

  int given_size_;
  /// See `compiled_block_size`.
  int size_;
  SparseElimination order_;
  /// The negated inverse pivots; the blocks below the pivots; those to their right, over them.
  std::vector<float> factors_;
  std::vector<float> work_;
};

}  // namespace bowshock
