#pragma once

#include "kernels/device.hpp"
#include "kernels/tiles.hpp"

// BlockLu's work on the device. Rows are numbered by their turns; see SparseElimination.

namespace bowshock {

struct SparseLu {
  int count = 0;
  /// Rows of a block outside, and here; see `compiled_block_size`.
  int given_size = 0;
  int size = 0;
  /// Pairs of a row and a later neighbour.
  int links = 0;
  const int* rows_by_level = nullptr;
  /// For each turn, the row's number outside.
  const int* nodes = nullptr;
  /// Row k's links are those from `starts[k]` up to the next row's.
  const int* starts = nullptr;
  /// The two rows of each link.
  const int* earlier = nullptr;
  const int* later = nullptr;
  /// The links that end in row k are `arriving[arrival_starts[k]]` up to the next row's.
  const int* arrival_starts = nullptr;
  const int* arriving = nullptr;
  /// The inverse pivots; each link's block below its pivot; that to the right, over the pivot.
  float* blocks = nullptr;
};

/// Sets the blocks from `given` ones of the size outside.
void pad_blocks(const SparseLu& lu, const float* given);

/// Finishes the rows of one level of the elimination tree, after all lower ones, given all their
/// blocks and those of them that lie right of a pivot. A singular pivot sets `singular` to one.
void eliminate_level(const SparseLu& lu, const Tiles& blocks, const Tiles& right_blocks,
                     double* singular);

struct SparseSolve {
  const double* right_side = nullptr;
  double* solution = nullptr;
  /// Two floats for each unknown, and two counters for each row.
  float* work = nullptr;
  unsigned* counters = nullptr;
  /// Counts the solves that have used these counters, this one included.
  unsigned number = 0;
};

void solve_sparse(const SparseLu& lu, const SparseSolve& solve);

}  // namespace bowshock
