#include "core/sparse/elimination.hpp"

#include <algorithm>
#include <iterator>
#include <set>

namespace bowshock {
namespace {

/// Takes the node with the fewest neighbours each time, and joins those to each other. Returns the
/// nodes in that order, and leaves each with the neighbours that it had when its turn came.
std::vector<int> order_by_minimum_degree(std::vector<std::vector<int>>& neighbors) {
  std::set<std::pair<std::size_t, int>> waiting;
  for (int node = 0; node < static_cast<int>(neighbors.size()); ++node)
    waiting.emplace(neighbors[node].size(), node);
  std::vector<int> order;
  std::vector<int> joined;
  while (!waiting.empty()) {
    const int node = waiting.extract(waiting.begin()).value().second;
    order.push_back(node);
    for (const int other : neighbors[node]) {
      waiting.erase({neighbors[other].size(), other});
      joined.clear();
      std::set_union(neighbors[node].begin(), neighbors[node].end(), neighbors[other].begin(),
                     neighbors[other].end(), std::back_inserter(joined));
      neighbors[other].clear();
      std::copy_if(joined.begin(), joined.end(), std::back_inserter(neighbors[other]),
                   [&](int each) { return each != node && each != other; });
      waiting.emplace(neighbors[other].size(), other);
    }
  }
  return order;
}

}  // namespace

SparseElimination::SparseElimination(int count, const std::vector<BlockPlace>& places)
    : turns(count) {
  std::vector<std::vector<int>> neighbors(count);
  for (const auto& [row, column] : places) {
    if (row == column) continue;
    neighbors[row].push_back(column);
    neighbors[column].push_back(row);
  }
  for (std::vector<int>& list : neighbors) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  const std::vector<int> order = order_by_minimum_degree(neighbors);
  for (int turn = 0; turn < count; ++turn) turns[order[turn]] = turn;
  for (const int node : order) {
    for (const int other : neighbors[node]) later.push_back(turns[other]);
    std::sort(later.begin() + starts.back(), later.end());
    starts.push_back(static_cast<int>(later.size()));
  }
  for (const auto& [row, column] : places)
    given_blocks.push_back(block_at(turns[row], turns[column]));
}

int SparseElimination::block_at(int row, int column) const {
  if (row == column) return row;
  const auto [first, second] = std::minmax(row, column);
  const auto found =
      std::lower_bound(later.begin() + starts[first], later.begin() + starts[first + 1], second);
  return count() + (row < column ? links() : 0) + static_cast<int>(found - later.begin());
}

}  // namespace bowshock
