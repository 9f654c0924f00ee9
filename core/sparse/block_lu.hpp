#pragma once

#include <vector>

#include "core/discrete/shape.hpp"

namespace bowshock {

struct BlockPlace {
  int row = 0;
  int column = 0;
};

/// A sparse direct solver on the host, for small dense blocks in single precision. It orders by
/// minimum degree, and pivots only within the diagonal blocks.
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
  [[nodiscard]] Offset block_at(int row, int column) const;

  int size_;
  /// When each block row is eliminated. All that follows is in that order.
  std::vector<int> turns_;
  /// Row k's later neighbours, ascending, are `later_[starts_[k]]` up to the next row's.
  std::vector<int> starts_{0};
  std::vector<int> later_;
  /// The negated inverse pivots; the blocks below the pivots; those to their right, over them.
  std::vector<float> factors_;
  std::vector<Offset> given_blocks_;
  std::vector<float> work_;
};

}  // namespace bowshock
