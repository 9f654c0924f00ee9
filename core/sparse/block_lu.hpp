#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

#include "core/sparse/elimination.hpp"

namespace bowshock {

/// A sparse direct solver on the host, for small dense blocks in single precision. It pivots
/// only within the diagonal blocks. All ranks give and get the same, and share the work by
/// `share_subtrees`. All members are collective.
class BlockLu {
 public:
  /// `count` block rows of `size` rows each. Every place may occur more than once.
  BlockLu(int count, int size, const std::vector<BlockPlace>& places,
          MPI_Comm comm = MPI_COMM_SELF);

  /// Takes one column-major block for each place. Returns false if a pivot is singular.
  bool factorize(const float* blocks);
  /// In place.
  void solve(double* values);

 private:
  /// Consecutive rows that the same ranks eliminate. The first tier is this rank's alone.
  struct Tier {
    int first = 0;
    int end = 0;
    /// Null for a single rank.
    std::shared_ptr<MPI_Comm> ranks;
    /// Each of its halves has worked out a share of what is left, which one rank hands in.
    bool hands_in = false;
    /// This is the first of its ranks.
    bool leads = false;
  };

  void share(const std::vector<BlockPlace>& places);
  /// Adds up the halves' shares of the entries from `first` up to `end`.
  static void join(const Tier& tier, float* first, float* end);
  void add_given(const Tier& tier, const float* blocks);
  template <int Size>
  bool eliminate(const Tier& tier);
  template <int Size>
  void substitute(const double* right_side);

  [[nodiscard]] float* pivot(int row) { return factors_.data() + Offset{row} * size_ * size_; }
  [[nodiscard]] float* lower(int link) { return pivot(order_.count() + link); }
  [[nodiscard]] float* upper(int link) { return lower(order_.links() + link); }

  MPI_Comm comm_;
  int given_size_;
  /// See `compiled_block_size`.
  int size_;
  SparseElimination order_;
  std::vector<Tier> tiers_;
  /// For each place, the turn of whichever comes first, its row or its column.
  std::vector<int> given_turns_;
  /// The negated inverse pivots; the blocks below the pivots; those to their right, over them.
  std::vector<float> factors_;
  std::vector<float> work_;
  std::vector<float> solution_;
};

}  // namespace bowshock
