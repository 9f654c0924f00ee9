#include "solvers/linear/elimination_order.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "core/collective.hpp"
#include "core/counting.hpp"

namespace bowshock {
namespace {

int highest(const std::vector<int>& numbers) {
  return numbers.empty() ? -1 : *std::max_element(numbers.begin(), numbers.end());
}

/// The elements that each one is coupled to, and the lines that they lie in.
class LineGraph {
 public:
  LineGraph(const DeviceGrid& space, Couplings couplings)
      : graph_(CouplingGraph::of(space, couplings)), offsets_(space.problem.part.line_offsets) {}

  /// For each element, the longest chain of couplings before it when lines go by rising `keys`.
  [[nodiscard]] std::vector<int> element_levels(const std::vector<int>& keys) const {
    std::vector<int> lines = counting(keys.size());
    std::stable_sort(lines.begin(), lines.end(), [&](int a, int b) { return keys[a] < keys[b]; });
    std::vector<int> levels(graph_.masks.size(), -1);
    for (const int line : lines) {
      for (int e = offsets_[line]; e < offsets_[line + 1]; ++e)
        levels[e] = 1 + highest_neighbor(e, levels);
    }
    return levels;
  }

  /// The same for whole lines, in their own order.
  [[nodiscard]] std::vector<int> line_levels() const {
    std::vector<int> of_element(graph_.masks.size(), -1);
    std::vector<int> levels;
    for (std::size_t line = 0; line + 1 < offsets_.size(); ++line) {
      int& level = levels.emplace_back();
      for (int e = offsets_[line]; e < offsets_[line + 1]; ++e)
        level = std::max(level, 1 + highest_neighbor(e, of_element));
      std::fill(of_element.begin() + offsets_[line], of_element.begin() + offsets_[line + 1],
                level);
    }
    return levels;
  }

  /// A little more than the wavefronts of a structured block of this size, numbered row by row.
  [[nodiscard]] double allowed_depth() const {
    int longest = 0;
    for (std::size_t line = 0; line + 1 < offsets_.size(); ++line)
      longest = std::max(longest, offsets_[line + 1] - offsets_[line]);
    const int dim = graph_.shape.dim;
    return longest + 1.5 * dim * std::pow(double(graph_.masks.size()), 1.0 / dim);
  }

 private:
  [[nodiscard]] int highest_neighbor(int element, const std::vector<int>& levels) const {
    int level = -1;
    for (int side = 0; side < graph_.shape.sides(); ++side) {
      if (graph_.has(element, side))
        level = std::max(level, levels[graph_.side(element, side).neighbor]);
    }
    return level;
  }

  CouplingGraph graph_;
  const std::vector<int>& offsets_;
};

/// Each element's wavefront. The elements' own order gives the factors that a CPU has. If it winds
/// through the mesh, and so leaves a GPU little to do at once, it is cut into bands that start
/// together.
std::vector<int> wavefronts_of(const LineGraph& graph) {
  const std::vector<int> line_levels = graph.line_levels();
  std::vector<int> best = graph.element_levels(std::vector<int>(line_levels.size()));
  for (int band = highest(line_levels) / 2 + 1; band >= 2 && highest(best) > graph.allowed_depth();
       band /= 2) {
    std::vector<int> keys = line_levels;
    for (int& key : keys) key %= band;
    std::vector<int> levels = graph.element_levels(keys);
    if (highest(levels) < highest(best)) best = std::move(levels);
  }
  return best;
}

}  // namespace

std::vector<int> coupling_masks(const PosedProblem& problem, Couplings couplings) {
  const MeshPart& part = problem.part;
  const int rank = rank_of(problem.comm);
  std::vector<int> masks(part.mesh.element_count(), 0);
  for (std::size_t line = 0; line + 1 < part.line_offsets.size(); ++line) {
    const int first = part.line_offsets[line];
    const int last = part.line_offsets[line + 1];
    for (int element = first; element < last; ++element) {
      for (int side = 0; side < part.mesh.sides_per_element(); ++side) {
        const SideLink& link = part.link(element, side);
        const bool is_ours = link.rank == rank && link.element != element;
        const bool in_line = is_ours && std::abs(link.element - element) == 1 &&
                             link.element >= first && link.element < last;
        if ((couplings == Couplings::along_lines && in_line) ||
            (couplings == Couplings::within_rank && is_ours) ||
            (couplings == Couplings::all && !link.is_boundary())) {
          masks[element] |= 1 << side;
        }
      }
    }
  }
  return masks;
}

EliminationOrder::EliminationOrder(const DeviceGrid& space, Couplings couplings) {
  const int count = space.grid.shape.elements;
  if (!device().lanes_are_threads) {
    group_starts = couplings == Couplings::along_lines && count > 0
                       ? space.problem.part.line_offsets
                   : couplings == Couplings::within_rank ? std::vector{0, count}
                                                         : counting(count + 1);
    return;
  }
  const std::vector<int> levels = wavefronts_of({space, couplings});
  elements = counting(count);
  std::stable_sort(elements.begin(), elements.end(),
                   [&](int a, int b) { return levels[a] < levels[b]; });
  group_starts.resize(highest(levels) + 2);
  for (const int level : levels) ++group_starts[level + 1];
  std::partial_sum(group_starts.begin(), group_starts.end(), group_starts.begin());
}

}  // namespace bowshock
