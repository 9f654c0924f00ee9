#include "solvers/linear/coarse/device_block_lu.hpp"

#include <algorithm>

#include "core/counting.hpp"

namespace bowshock {

DeviceBlockLu::DeviceBlockLu(int count, int size, const std::vector<BlockPlace>& places)
    : singular_("bowshock::coarse::singular", 1),
      work_("bowshock::coarse::work", 2 * Offset{count} * compiled_block_size(size)),
      counters_("bowshock::coarse::counters", 2 * Offset{count}) {
  const SparseElimination elimination(count, places);
  given_blocks_ = SumTable(elimination.blocks(), elimination.given_blocks, counting(places.size()));
  lu_.given_size = size;
  lu_.size = compiled_block_size(size);
  const Offset blocks = elimination.blocks();
  blocks_ = DeviceArray<float>("bowshock::coarse::factors", blocks * lu_.size * lu_.size);
  sums_ = size == lu_.size ? blocks_
                           : DeviceArray<float>("bowshock::coarse::sums", blocks * size * size);

  std::vector<int> earlier;
  for (int row = 0; row < count; ++row) earlier.resize(elimination.starts[row + 1], row);
  const SumTable arrivals(count, elimination.later, counting(elimination.links()));
  indices_ = {arrivals.offsets, arrivals.places};
  lu_.count = count;
  lu_.links = elimination.links();
  lu_.nodes = keep(elimination.rows);
  lu_.starts = keep(elimination.starts);
  lu_.earlier = keep(earlier);
  lu_.later = keep(elimination.later);
  lu_.arrival_starts = arrivals.offsets.data();
  lu_.arriving = arrivals.places.data();
  lu_.blocks = blocks_.data();
  sort_into_levels(elimination);
}

const int* DeviceBlockLu::keep(const std::vector<int>& indices) {
  return indices_.emplace_back(to_device("bowshock::coarse::indices", indices)).data();
}

void DeviceBlockLu::sort_into_levels(const SparseElimination& elimination) {
  std::vector<int> level_of(lu_.count);
  std::vector<std::vector<int>> rows_of;
  for (int row = 0; row < lu_.count; ++row) {
    for (int link = elimination.starts[row]; link < elimination.starts[row + 1]; ++link) {
      int& later = level_of[elimination.later[link]];
      later = std::max(later, level_of[row] + 1);
    }
    if (level_of[row] == static_cast<int>(rows_of.size())) rows_of.emplace_back();
    rows_of[level_of[row]].push_back(row);
  }

  std::vector<int> all_rows;
  std::vector<int> blocks;
  for (const std::vector<int>& rows : rows_of) {
    const auto add_links = [&](int first_block) {
      const auto first = static_cast<int>(blocks.size());
      for (const int row : rows) {
        for (int link = elimination.starts[row]; link < elimination.starts[row + 1]; ++link)
          blocks.push_back(first_block + link);
      }
      return Tiles{first, static_cast<int>(blocks.size()) - first};
    };
    const auto first = static_cast<int>(blocks.size());
    all_rows.insert(all_rows.end(), rows.begin(), rows.end());
    blocks.insert(blocks.end(), rows.begin(), rows.end());
    add_links(lu_.count);
    const Tiles right = add_links(lu_.count + lu_.links);
    levels_.push_back({{first, right.first + right.count - first}, right});
  }
  lu_.rows_by_level = keep(all_rows);
  const int* list = keep(blocks);
  for (Level& level : levels_) level.blocks.list = level.right_blocks.list = list;
}

bool DeviceBlockLu::factorize(const float* blocks) {
  given_blocks_.sum_items(blocks, lu_.given_size * lu_.given_size, sums_.data());
  if (lu_.given_size != lu_.size) pad_blocks(lu_, sums_.data());
  *singular_.on_host() = 0.0;
  double* singular = singular_.for_kernel(1);
  for (const Level& level : levels_)
    eliminate_level(lu_, level.blocks, level.right_blocks, singular);
  wait_for_device();
  return *singular_.on_host() == 0.0;
}

void DeviceBlockLu::solve(const double* right_side, double* solution) {
  solve_sparse(lu_, {right_side, solution, work_.data(), counters_.data(), ++solves_});
}

}  // namespace bowshock
