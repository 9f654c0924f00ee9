#pragma once

#include <array>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "core/discrete/shape.hpp"

namespace bowshock {

struct BlockPlace {
  int row = 0;
  int column = 0;
};

/// The order, by nested dissection, in which a sparse matrix's block rows are eliminated, and the
/// blocks that its factors then have: the pivots, those below them, and those to their right.
struct SparseElimination {
  /// When each block row is eliminated. All that follows is in that order.
  std::vector<int> turns;
  /// The reverse: the block row of each turn.
  std::vector<int> rows;
  /// Row k's later neighbours, ascending, are `later[starts[k]]` up to the next row's.
  std::vector<int> starts{0};
  std::vector<int> later;
  /// For each of the matrix's places, its block among the factors'.
  std::vector<int> given_blocks;

  /// Every place may occur more than once.
  SparseElimination(int count, const std::vector<BlockPlace>& places);

  /// Keeps only the rows of these turns, which must include their later neighbours, and takes them
  /// in this order. The others' turns and given blocks become -1.
  void keep(const std::vector<int>& kept, const std::vector<BlockPlace>& places);

  [[nodiscard]] int count() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] int links() const { return static_cast<int>(later.size()); }
  [[nodiscard]] int blocks() const { return count() + 2 * links(); }

 private:
  void locate(const std::vector<BlockPlace>& places);
  [[nodiscard]] int block_at(int row, int column) const;
};

/// The block solvers are compiled for these sizes, and fill any other up with the identity. They
/// suit a constant or a linear function, of a scalar or a gas, in 2D or 3D.
constexpr std::array<int, 8> compiled_block_sizes{1, 3, 4, 5, 8, 12, 20, 32};

constexpr int compiled_block_size(int size) {
  for (const int compiled : compiled_block_sizes) {
    if (compiled >= size) return compiled;
  }
  throw std::logic_error("no block solver is compiled for this size");
}

template <std::size_t Place = 0, class Visit>
void with_block_size(int size, const Visit& visit) {
  constexpr int compiled = compiled_block_sizes[Place];
  if constexpr (Place + 1 < compiled_block_sizes.size()) {
    if (size != compiled) return with_block_size<Place + 1>(size, visit);
  }
  visit(std::integral_constant<int, compiled>());
}

}  // namespace bowshock
