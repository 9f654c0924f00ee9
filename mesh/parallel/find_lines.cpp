#include <tuple>

#include "core/collective.hpp"
#include "mesh/parallel/lines.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

constexpr int no_direction = -1;
/// Just below 2, so that rounding cannot decide for cells of exactly that common shape.
constexpr double least_aspect_ratio = 1.99;

/// The direction in which the element is thin, if there is one.
int thin_direction(const Mesh& mesh, int element, GlobalIndex number, const Neighbor* neighbors) {
  std::array<double, 3> areas{};
  int closed = no_direction;
  for (int d = 0; d < mesh.dim; ++d) {
    const int side = 2 * d;
    areas[d] = side_area(mesh, element, side) + side_area(mesh, element, side + 1);
    const auto leads_nowhere = [&](int s) {
      return neighbors[s].element < 0 || neighbors[s].element == number;
    };
    if (leads_nowhere(side) && leads_nowhere(side + 1)) closed = d;
  }
  // A mesh one cell thick has the lines of its plane, however thin it is.
  if (mesh.dim == 3 && closed != no_direction) areas[closed] = 0.0;

  const int largest = int(std::max_element(areas.begin(), areas.end()) - areas.begin());
  return areas[largest] >= least_aspect_ratio * sorted(areas)[1] ? largest : no_direction;
}

/// A walk along a line from one element towards one of its two ends.
struct Walk {
  /// The walk that continues this one: 2 * element + end, or negative once it has arrived.
  GlobalIndex next = -1;
  GlobalIndex last_element = 0;
  GlobalIndex lowest_element = 0;
  GlobalIndex steps = 0;
  /// Of the last element. Lines start at a boundary if they can, and then at the thinner cell.
  bool ends_inside = true;
  float last_thickness = 0.0F;

  [[nodiscard]] auto rank_as_start() const {
    return std::tuple(ends_inside, last_thickness, last_element);
  }
};

/// Pointer jumping: each round doubles the distance covered. Only walks round a loop stay
/// unfinished.
std::vector<Walk> finish(std::vector<Walk> walks, MPI_Comm comm) {
  const BlockLayout layout(GlobalIndex(walks.size()), comm);
  for (GlobalIndex covered = 1; covered < layout.total(); covered *= 2) {
    std::vector<std::size_t> active;
    std::vector<GlobalIndex> wanted;
    for (std::size_t i = 0; i < walks.size(); ++i) {
      if (walks[i].next < 0) continue;
      active.push_back(i);
      wanted.push_back(walks[i].next);
    }
    if (global_sum(double(active.size()), comm) == 0.0) break;

    const std::vector<Walk> rests = layout.fetch(wanted, walks);
    for (std::size_t i = 0; i < active.size(); ++i) {
      Walk joined = rests[i];
      joined.steps += walks[active[i]].steps + 1;
      joined.lowest_element = std::min(joined.lowest_element, walks[active[i]].lowest_element);
      walks[active[i]] = joined;
    }
  }
  return walks;
}

/// Two walks for each element, each over that element alone.
std::vector<Walk> first_steps(const Mesh& slice, const BlockLayout& elements,
                              const std::vector<Neighbor>& neighbors) {
  const std::size_t sides = slice.sides_per_element();
  std::vector<int> directions(slice.element_count());
  std::vector<Neighbor> beyond(2 * directions.size());
  for (std::size_t e = 0; e < directions.size(); ++e) {
    const Neighbor* around = &neighbors[e * sides];
    directions[e] = thin_direction(slice, int(e), elements.first() + GlobalIndex(e), around);
    if (directions[e] == no_direction) continue;
    for (int end = 0; end < 2; ++end) beyond[2 * e + end] = around[2 * directions[e] + end];
  }
  const std::vector<int> their_directions = elements.fetch(elements_of(beyond), directions);

  std::vector<Walk> walks(beyond.size());
  for (std::size_t i = 0; i < walks.size(); ++i) {
    const int e = int(i / 2);
    const Neighbor& other = beyond[i];
    Walk& walk = walks[i];
    walk.last_element = walk.lowest_element = elements.first() + e;
    if (directions[e] == no_direction) continue;
    walk.ends_inside = other.element >= 0;
    walk.last_thickness = float(thickness(slice, e, directions[e]));
    if (walk.ends_inside && other.element != walk.last_element &&
        their_directions[i] == direction_of(other.side)) {
      walk.next = 2 * other.element + 1 - end_of(other.side);
    }
  }
  return walks;
}

}  // namespace

std::vector<GlobalIndex> elements_of(const std::vector<Neighbor>& neighbors) {
  std::vector<GlobalIndex> elements;
  elements.reserve(neighbors.size());
  for (const Neighbor& neighbor : neighbors) elements.push_back(neighbor.element);
  return elements;
}

Lines find_lines(const Mesh& slice, const BlockLayout& elements,
                 const std::vector<Neighbor>& neighbors) {
  MPI_Comm comm = elements.comm();
  std::vector<Walk> steps = first_steps(slice, elements, neighbors);
  std::vector<Walk> walks = finish(steps, comm);

  // Cut each loop at the first end of its lowest element, from both sides.
  double cuts = 0.0;
  for (std::size_t i = 0; i < walks.size(); ++i) {
    if (walks[i].next < 0) continue;
    const GlobalIndex cut = 2 * walks[i].lowest_element;
    if (2 * elements.first() + GlobalIndex(i) == cut || steps[i].next == cut + 1) {
      steps[i].next = -1;
      cuts += 1.0;
    }
  }
  if (global_sum(cuts, comm) > 0.0) walks = finish(std::move(steps), comm);

  Lines lines;
  lines.places.resize(slice.element_count());
  std::vector<GlobalIndex> starts(lines.places.size());
  std::vector<GlobalIndex> numbers(lines.places.size());
  GlobalIndex started_here = 0;
  for (std::size_t e = 0; e < starts.size(); ++e) {
    const bool second = walks[2 * e + 1].rank_as_start() < walks[2 * e].rank_as_start();
    const Walk& back = walks[2 * e + (second ? 1 : 0)];
    starts[e] = back.last_element;
    lines.places[e].position = int(back.steps);
    if (back.steps == 0) numbers[e] = started_here++;
  }
  const BlockLayout layout(started_here, comm);
  for (GlobalIndex& number : numbers) number += layout.first();
  numbers = elements.fetch(starts, numbers);
  for (std::size_t e = 0; e < starts.size(); ++e) lines.places[e].line = numbers[e];
  lines.count = layout.total();
  return lines;
}

}  // namespace bowshock
