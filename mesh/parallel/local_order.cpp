#include "mesh/parallel/local_order.hpp"

#include <numeric>
#include <tuple>

#include "mesh/sides.hpp"

namespace bowshock {
namespace {

struct Line {
  int begin;
  int end;
  Point start;
};

using LineIterator = std::vector<Line>::iterator;

/// Splitting at medians, unlike a curve through a regular grid, follows any grading of the mesh.
void sort_by_bisection(std::vector<Line>& lines) {
  std::vector<std::pair<LineIterator, LineIterator>> pending{{lines.begin(), lines.end()}};
  while (!pending.empty()) {
    const auto [begin, end] = pending.back();
    pending.pop_back();
    if (end - begin < 2) continue;

    const auto along = [](int axis) {
      return [axis](const Line& a, const Line& b) {
        return std::tie(a.start[axis], a.begin) < std::tie(b.start[axis], b.begin);
      };
    };
    Point extent{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto [low, high] = std::minmax_element(begin, end, along(axis));
      extent[axis] = high->start[axis] - low->start[axis];
    }
    const int longest = int(std::max_element(extent.begin(), extent.end()) - extent.begin());
    const auto middle = begin + (end - begin) / 2;
    std::nth_element(begin, middle, end, along(longest));
    pending.emplace_back(begin, middle);
    pending.emplace_back(middle, end);
  }
}

}  // namespace

LocalOrder order_elements(const Mesh& mesh, const std::vector<GlobalIndex>& global_ids,
                          const std::vector<LinePlace>& places,
                          const std::vector<Neighbor>& neighbors) {
  std::vector<int> by_line(places.size());
  std::iota(by_line.begin(), by_line.end(), 0);
  std::sort(by_line.begin(), by_line.end(), [&](int a, int b) {
    return std::tie(places[a].line, places[a].position) <
           std::tie(places[b].line, places[b].position);
  });

  const std::size_t sides = mesh.sides_per_element();
  std::vector<Line> lines;
  std::size_t after_neighbor = 0;
  for (int i = 0; i < int(by_line.size()); ++i) {
    const int e = by_line[i];
    if (places[e].position > 0) {
      ++lines.back().end;
      continue;
    }
    for (std::size_t side = 0; side < sides && !lines.empty(); ++side) {
      if (neighbors[e * sides + side].element != global_ids[by_line[lines.back().begin]]) continue;
      ++after_neighbor;
      break;
    }
    lines.push_back({i, i + 1, element_center(mesh, e)});
  }
  if (2 * (after_neighbor + 1) < lines.size()) sort_by_bisection(lines);

  LocalOrder order{{}, {0}};
  for (const Line& line : lines) {
    order.elements.insert(order.elements.end(), by_line.begin() + line.begin,
                          by_line.begin() + line.end);
    order.line_offsets.push_back(int(order.elements.size()));
  }
  return order;
}

}  // namespace bowshock
