#pragma once

#include <vector>

#include "core/sparse/elimination.hpp"

namespace bowshock {

struct RankRange {
  int first = 0;
  int count = 1;

  [[nodiscard]] bool has(int rank) const { return rank >= first && rank < first + count; }
};

/// The products of blocks that a row's elimination takes.
double elimination_work(const SparseElimination& order, int row);

/// Gives each row, by turn, the ranks that eliminate it. All have the top of the elimination tree.
/// Below it each half of the ranks takes subtrees of its own, and so on down to single ranks. This
/// is the subtree-to-subcube mapping of George, Liu and Ng (1989).
std::vector<RankRange> share_subtrees(const SparseElimination& order, int ranks);

/// The halves of a range of several ranks.
inline std::array<RankRange, 2> halves_of(const RankRange& range) {
  return {RankRange{range.first, range.count / 2},
          RankRange{range.first + range.count / 2, range.count - range.count / 2}};
}

}  // namespace bowshock
