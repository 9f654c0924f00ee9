#include "core/sparse/elimination.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "core/counting.hpp"
#include "core/scotch.hpp"

namespace bowshock {
namespace {

std::vector<int> order_by_nested_dissection(const std::vector<std::vector<int>>& neighbors) {
  std::vector<SCOTCH_Num> offsets{0};
  std::vector<SCOTCH_Num> targets;
  for (const std::vector<int>& list : neighbors) {
    targets.insert(targets.end(), list.begin(), list.end());
    offsets.push_back(SCOTCH_Num(targets.size()));
  }
  if (targets.empty()) return counting(neighbors.size());
  SCOTCH_Graph graph;
  check_scotch(SCOTCH_graphInit(&graph));
  check_scotch(SCOTCH_graphBuild(&graph, 0, SCOTCH_Num(neighbors.size()), offsets.data(), nullptr,
                                 nullptr, nullptr, offsets.back(), targets.data(), nullptr));
  SCOTCH_Strat strategy;
  check_scotch(SCOTCH_stratInit(&strategy));
  // The best of three loosely balanced cuts, and minimum fill below 60 rows. Scotch's default pads
  // its leaves for dense kernels, which takes half as much work again.
  const std::string cut = "m{vert=100,low=h{pass=10},asc=f{bal=0.4}}";
  const std::string recipe = "n{sep=/(vert>60)?(" + cut + "|" + cut + "|" + cut +
                             ");,ole=f{cmin=0,cmax=100000,frat=0.0},ose=g}";
  check_scotch(SCOTCH_stratGraphOrder(&strategy, recipe.c_str()));
  std::vector<SCOTCH_Num> order(neighbors.size());
  run_repeatably(graph, MPI_COMM_SELF, [&](SCOTCH_Graph& bound) {
    return SCOTCH_graphOrder(&bound, &strategy, nullptr, order.data(), nullptr, nullptr, nullptr);
  });
  SCOTCH_stratExit(&strategy);
  SCOTCH_graphExit(&graph);
  return {order.begin(), order.end()};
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
  rows = order_by_nested_dissection(neighbors);
  for (int turn = 0; turn < count; ++turn) turns[rows[turn]] = turn;
  // Eliminating a row joins its later neighbours to the first of them.
  std::vector<std::set<int>> joined(count);
  for (int turn = 0; turn < count; ++turn) {
    std::set<int> own = std::move(joined[turn]);
    for (const int other : neighbors[rows[turn]]) {
      if (turns[other] > turn) own.insert(turns[other]);
    }
    later.insert(later.end(), own.begin(), own.end());
    starts.push_back(static_cast<int>(later.size()));
    if (own.empty()) continue;
    const int parent = own.extract(own.begin()).value();
    if (joined[parent].size() < own.size()) joined[parent].swap(own);
    joined[parent].merge(own);
  }
  locate(places);
}

void SparseElimination::keep(const std::vector<int>& kept, const std::vector<BlockPlace>& places) {
  std::vector<int> new_turns(count(), -1);
  for (std::size_t turn = 0; turn < kept.size(); ++turn)
    new_turns[kept[turn]] = static_cast<int>(turn);
  std::vector<int> new_starts{0};
  std::vector<int> new_later;
  std::vector<int> new_rows;
  for (const int turn : kept) {
    new_rows.push_back(rows[turn]);
    for (int link = starts[turn]; link < starts[turn + 1]; ++link)
      new_later.push_back(new_turns[later[link]]);
    new_starts.push_back(static_cast<int>(new_later.size()));
  }
  rows = std::move(new_rows);
  starts = std::move(new_starts);
  later = std::move(new_later);
  for (int& turn : turns) turn = new_turns[turn];
  locate(places);
}

void SparseElimination::locate(const std::vector<BlockPlace>& places) {
  given_blocks.clear();
  for (const auto& [row, column] : places) {
    const bool is_kept = turns[row] >= 0 && turns[column] >= 0;
    given_blocks.push_back(is_kept ? block_at(turns[row], turns[column]) : -1);
  }
}

int SparseElimination::block_at(int row, int column) const {
  if (row == column) return row;
  const auto [first, second] = std::minmax(row, column);
  const auto found =
      std::lower_bound(later.begin() + starts[first], later.begin() + starts[first + 1], second);
  return count() + (row < column ? links() : 0) + static_cast<int>(found - later.begin());
}

}  // namespace bowshock
