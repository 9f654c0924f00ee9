#include <string>
#include <utility>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/parallel/neighbors.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

struct OpenSide {
  SideVertices vertices;
  /// element * sides per element + side, in the whole mesh.
  GlobalIndex number;
};

// Faults travel back in place of the neighbour, because only the sender knows the position.
constexpr GlobalIndex alone = -1;
constexpr GlobalIndex crowded = -2;
constexpr GlobalIndex twisted = -3;

Neighbor seen_from(const OpenSide& ours, const OpenSide& theirs, int dim) {
  const int turn =
      find_orientation(dim, [&](int a, int b) { return ours.vertices[a] == theirs.vertices[b]; });
  if (turn < 0) return {twisted};
  const int sides = 2 * dim;
  return {theirs.number / sides, int(theirs.number % sides), turn};
}

std::vector<Neighbor> pair_up(const std::vector<OpenSide>& sides, int dim) {
  std::vector<std::pair<SideVertices, int>> keys;
  keys.reserve(sides.size());
  for (const OpenSide& side : sides) keys.emplace_back(sorted(side.vertices), int(keys.size()));
  std::sort(keys.begin(), keys.end());

  std::vector<Neighbor> neighbors(sides.size(), {alone});
  for (std::size_t begin = 0, end = 0; begin < keys.size(); begin = end) {
    while (end < keys.size() && keys[end].first == keys[begin].first) ++end;
    if (end - begin == 2) {
      const int a = keys[begin].second;
      const int b = keys[begin + 1].second;
      neighbors[a] = seen_from(sides[a], sides[b], dim);
      neighbors[b] = seen_from(sides[b], sides[a], dim);
    } else if (end - begin > 2) {
      for (std::size_t i = begin; i < end; ++i) neighbors[keys[i].second] = {crowded};
    }
  }
  return neighbors;
}

std::string explain(GlobalIndex fault) {
  if (fault == crowded) {
    return "is shared by more than two elements; remove duplicate or overlapping elements";
  }
  if (fault == twisted) return "joins its vertices in another order than its neighbour's";
  return "has no neighbour and is on no boundary; name every boundary, merge duplicate nodes, "
         "and avoid hanging nodes";
}

}  // namespace

std::vector<Neighbor> match_sides(const Mesh& slice, const BlockLayout& elements) {
  const int sides = slice.sides_per_element();
  const int ranks = size_of(elements.comm());

  // Both elements of a face send it to the rank that its vertices' hash names.
  std::vector<OpenSide> open;
  std::vector<int> destinations;
  open.reserve(slice.side_boundaries.size());
  for (int e = 0; e < slice.element_count(); ++e) {
    for (int side = 0; side < sides; ++side) {
      if (slice.boundary(e, side) != Mesh::no_boundary) continue;
      open.push_back({side_vertices(slice, e, side), (elements.first() + e) * sides + side});
      destinations.push_back(int(VertexHash()(sorted(open.back().vertices)) % ranks));
    }
  }
  const Route route(destinations, elements.comm());
  open = route.send(open);
  const std::vector<Neighbor> found = route.reply(pair_up(std::exchange(open, {}), slice.dim));

  std::vector<Neighbor> neighbors(slice.side_boundaries.size());
  fail_together(elements.comm(), [&] {
    auto next = found.begin();
    for (std::size_t i = 0; i < neighbors.size(); ++i) {
      if (slice.side_boundaries[i] != Mesh::no_boundary) continue;
      neighbors[i] = *next++;
      if (neighbors[i].element >= 0) continue;
      const int e = int(i / sides);
      throw InputError("the face at " + describe(side_center(slice, e, int(i % sides)), slice.dim) +
                       " of element " + std::to_string(elements.first() + e + 1) + " " +
                       explain(neighbors[i].element));
    }
  });
  return neighbors;
}

}  // namespace bowshock
