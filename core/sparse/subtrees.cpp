#include "core/sparse/subtrees.hpp"

#include <algorithm>
#include <cmath>

namespace bowshock {
namespace {

class TreeSharing {
 public:
  TreeSharing(const SparseElimination& order, int ranks)
      : order_(order), children_(order.count()), work_(order.count()), ranges_(order.count()) {
    std::vector<int> roots;
    for (int row = 0; row < order.count(); ++row) {
      work_[row] += elimination_work(order, row);
      if (order.starts[row] == order.starts[row + 1]) {
        roots.push_back(row);
        continue;
      }
      const int parent = order.later[order.starts[row]];
      children_[parent].push_back(row);
      work_[parent] += work_[row];
    }
    share(roots, {0, ranks});
  }

  [[nodiscard]] const std::vector<RankRange>& ranges() const { return ranges_; }

 private:
  struct Split {
    std::array<std::vector<int>, 2> roots;
    /// Of the busier half, for each of its ranks.
    double load = 0.0;
  };

  /// The heaviest first, each to the half that it leaves the less busy.
  [[nodiscard]] Split split(std::vector<int> roots, const std::array<RankRange, 2>& halves) const {
    std::stable_sort(roots.begin(), roots.end(), [&](int a, int b) { return work_[a] > work_[b]; });
    Split result;
    std::array<double, 2> loads{};
    for (const int root : roots) {
      const auto load_with = [&](int half) {
        return loads[half] + work_[root] / halves[half].count;
      };
      const int half = load_with(1) < load_with(0) ? 1 : 0;
      loads[half] = load_with(half);
      result.roots[half].push_back(root);
    }
    result.load = std::max(loads[0], loads[1]);
    return result;
  }

  /// Takes the heaviest root off, leaves its children in its place, and returns it.
  int behead(std::vector<int>& roots) const {
    const auto heaviest = std::max_element(roots.begin(), roots.end(),
                                           [&](int a, int b) { return work_[a] < work_[b]; });
    const int row = *heaviest;
    roots.erase(heaviest);
    roots.insert(roots.end(), children_[row].begin(), children_[row].end());
    return row;
  }

  /// How many rows to repeat on all ranks, so that they and then the busier half end soonest.
  [[nodiscard]] int best_top(std::vector<int> roots, const RankRange& ranks) const {
    double left = 0.0;
    for (const int root : roots) left += work_[root];
    // What a half repeats further down is not yet known, so each counts as one rank.
    const double each = 0.5 * ranks.count;
    double repeated = 0.0;
    double least = HUGE_VAL;
    int best = 0;
    for (int taken = 0; repeated + 0.5 * left < least; ++taken) {
      const double time = repeated + each * split(roots, halves_of(ranks)).load;
      if (time < least) best = taken;
      least = std::min(least, time);
      if (roots.empty()) break;
      const double work = elimination_work(order_, behead(roots));
      repeated += work;
      left -= work;
    }
    return best;
  }

  void share(std::vector<int> roots, const RankRange& ranks) {
    if (ranks.count == 1) {
      while (!roots.empty()) {
        const int row = roots.back();
        roots.pop_back();
        ranges_[row] = ranks;
        roots.insert(roots.end(), children_[row].begin(), children_[row].end());
      }
      return;
    }
    for (int left = best_top(roots, ranks); left > 0; --left) ranges_[behead(roots)] = ranks;
    const std::array<RankRange, 2> halves = halves_of(ranks);
    const Split parts = split(roots, halves);
    for (const int half : {0, 1}) share(parts.roots[half], halves[half]);
  }

  const SparseElimination& order_;
  std::vector<std::vector<int>> children_;
  /// Of each row's whole subtree.
  std::vector<double> work_;
  std::vector<RankRange> ranges_;
};

}  // namespace

double elimination_work(const SparseElimination& order, int row) {
  return std::pow(order.starts[row + 1] - order.starts[row] + 1.0, 2);
}

std::vector<RankRange> share_subtrees(const SparseElimination& order, int ranks) {
  return TreeSharing(order, ranks).ranges();
}

}  // namespace bowshock
