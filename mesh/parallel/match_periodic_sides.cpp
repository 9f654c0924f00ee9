#include <limits>
#include <string>
#include <unordered_map>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/parallel/neighbors.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// A side on either boundary of a pair, translated onto the first.
struct Image {
  std::array<Point, 4> corners;
  SideVertices vertices;
  GlobalIndex element;
  int side;
  bool on_second;
  /// The centre's coordinate along an oblique axis, by which images are sorted and shared out.
  double key;
  double tolerance;
};

struct Partner {
  Neighbor neighbor;
  /// The images of the asking side's vertices.
  SideVertices vertices{};
};

/// Two numbers of one vertex.
struct Alias {
  GlobalIndex vertex;
  GlobalIndex image;
};

[[noreturn]] void refuse(const Mesh& mesh, const PeriodicPair& pair, const std::string& cause) {
  throw InputError("the periodic boundaries '" + mesh.boundary_names[pair.first] + "' and '" +
                   mesh.boundary_names[pair.second] + "' do not match by a translation: " + cause +
                   "; mesh one as a shifted copy of the other");
}

double tolerance_of(const Image& image, int dim, double shift) {
  double shortest = infinity;
  double reach = shift;
  for (int a = 0; a < corners_per_side(dim); ++a) {
    reach = std::max(reach, norm(image.corners[a]));
    for (int b = 0; b < a; ++b) {
      shortest = std::min(shortest, norm(image.corners[a] - image.corners[b]));
    }
  }
  return coincidence_tolerance(shortest, reach);
}

std::vector<Image> collect_images(const Mesh& slice, const BlockLayout& elements,
                                  const PeriodicPair& pair) {
  std::vector<Image> images;
  // For each boundary: the sum of its sides' centres, and their number.
  std::vector<double> sums(8, 0.0);
  for (int e = 0; e < slice.element_count(); ++e) {
    for (int side = 0; side < slice.sides_per_element(); ++side) {
      const bool on_second = slice.boundary(e, side) == pair.second;
      if (!on_second && slice.boundary(e, side) != pair.first) continue;
      images.push_back(
          {{}, side_vertices(slice, e, side), elements.first() + e, side, on_second, 0.0, 0.0});
      const Point center = side_center(slice, e, side);
      for (int d = 0; d < 4; ++d) sums[(on_second ? 4 : 0) + d] += d < 3 ? center[d] : 1.0;
    }
  }
  global_sum(sums, elements.comm());
  if (sums[3] != sums[7]) {
    refuse(slice, pair,
           "they have " + std::to_string(GlobalIndex(sums[3])) + " and " +
               std::to_string(GlobalIndex(sums[7])) + " faces");
  }

  const Point shift = (1.0 / std::max(sums[3], 1.0)) *
                      Point{sums[4] - sums[0], sums[5] - sums[1], sums[6] - sums[2]};
  for (Image& image : images) {
    const int e = int(image.element - elements.first());
    const Point offset = image.on_second ? shift : Point{};
    for (int c = 0; c < corners_per_side(slice.dim); ++c) {
      image.corners[c] = corner_position(slice, e, side_point(image.side, c, 2)) - offset;
    }
    image.key = oblique_coordinate(side_center(slice, e, image.side) - offset);
    image.tolerance = tolerance_of(image, slice.dim, norm(shift));
  }
  return images;
}

std::vector<Partner> find_partners(const std::vector<Image>& images, int dim) {
  std::vector<std::pair<double, int>> keys;
  keys.reserve(images.size());
  for (const Image& image : images) keys.emplace_back(image.key, int(keys.size()));
  std::sort(keys.begin(), keys.end());

  std::vector<Partner> partners(images.size());
  for (std::size_t i = 0; i < images.size(); ++i) {
    const Image& ours = images[i];
    auto key = std::lower_bound(keys.begin(), keys.end(), std::pair(ours.key - ours.tolerance, 0));
    for (; key != keys.end() && key->first <= ours.key + ours.tolerance; ++key) {
      const Image& theirs = images[key->second];
      if (theirs.on_second == ours.on_second) continue;
      const double tolerance = std::min(ours.tolerance, theirs.tolerance);
      const int turn = find_orientation(dim, [&](int a, int b) {
        return norm(ours.corners[a] - theirs.corners[b]) <= tolerance;
      });
      if (turn < 0) continue;
      partners[i].neighbor = {theirs.element, theirs.side, turn};
      for (int c = 0; c < corners_per_side(dim); ++c) {
        partners[i].vertices[c] = theirs.vertices[neighbor_face_point(c, turn, 2)];
      }
    }
  }
  return partners;
}

/// Each rank searches one interval of keys; an image near its end goes to the next rank too.
std::vector<Partner> rendezvous(const std::vector<Image>& images, int dim, MPI_Comm comm) {
  double low = infinity;
  double high = -infinity;
  for (const Image& image : images) {
    low = std::min(low, image.key - image.tolerance);
    high = std::max(high, image.key + image.tolerance);
  }
  low = global_min(low, comm);
  high = global_max(high, comm);
  const int ranks = size_of(comm);
  const auto rank_at = [&](double key) {
    return high > low ? std::min(ranks - 1, int((key - low) / (high - low) * ranks)) : 0;
  };

  std::vector<Image> copies = images;
  std::vector<int> destinations;
  destinations.reserve(images.size());
  for (const Image& image : images) destinations.push_back(rank_at(image.key));
  for (const Image& image : images) {
    const int last = rank_at(image.key + image.tolerance);
    for (int rank = rank_at(image.key - image.tolerance); rank <= last; ++rank) {
      if (rank == rank_at(image.key)) continue;
      copies.push_back(image);
      destinations.push_back(rank);
    }
  }
  const Route route(destinations, comm);
  std::vector<Partner> partners = route.reply(find_partners(route.send(copies), dim));
  partners.resize(images.size());
  return partners;
}

/// Replaces each of `vertices` by the lowest number that a chain of aliases reaches from it.
void merge_aliases(const std::vector<Alias>& aliases, std::vector<GlobalIndex>& vertices,
                   MPI_Comm comm) {
  std::vector<GlobalIndex> from;
  std::vector<GlobalIndex> to;
  for (const Alias& alias : aliases) {
    from.push_back(alias.vertex);
    to.push_back(alias.image);
  }

  // Held by each vertex's keeper.
  std::unordered_map<GlobalIndex, GlobalIndex> lowest;
  const auto look_up = [&](const std::vector<GlobalIndex>& wanted) {
    const Route route = route_to_vertex_keepers(wanted, comm);
    std::vector<GlobalIndex> answers = route.send(wanted);
    for (GlobalIndex& vertex : answers) {
      if (const auto entry = lowest.find(vertex); entry != lowest.end()) vertex = entry->second;
    }
    return route.reply(answers);
  };

  const Route route = route_to_vertex_keepers(to, comm);
  const std::vector<GlobalIndex> kept = route.send(to);
  for (bool changed = true; changed;) {
    const std::vector<GlobalIndex> offers = route.send(look_up(from));
    bool lowered = false;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      GlobalIndex& number = lowest.try_emplace(kept[i], kept[i]).first->second;
      lowered = lowered || offers[i] < number;
      number = std::min(number, offers[i]);
    }
    changed = global_max(lowered ? 1.0 : 0.0, comm) > 0.0;
  }
  vertices = look_up(vertices);
}

}  // namespace

std::vector<GlobalIndex> match_periodic_sides(const Mesh& slice, const BlockLayout& elements,
                                              const std::vector<PeriodicPair>& pairs,
                                              std::vector<Neighbor>& neighbors) {
  std::vector<Alias> aliases;
  for (const PeriodicPair& pair : pairs) {
    if (pair.first == pair.second) refuse(slice, pair, "a boundary cannot be its own partner");
    const std::vector<Image> images = collect_images(slice, elements, pair);
    const std::vector<Partner> partners = rendezvous(images, slice.dim, elements.comm());
    fail_together(elements.comm(), [&] {
      for (std::size_t i = 0; i < images.size(); ++i) {
        const int e = int(images[i].element - elements.first());
        if (partners[i].neighbor.element < 0) {
          const Point center = side_center(slice, e, images[i].side);
          refuse(slice, pair, "the face at " + describe(center, slice.dim) + " has no image");
        }
        neighbors[std::size_t(e) * slice.sides_per_element() + images[i].side] =
            partners[i].neighbor;
        for (int c = 0; c < corners_per_side(slice.dim); ++c) {
          aliases.push_back({images[i].vertices[c], partners[i].vertices[c]});
        }
      }
    });
  }

  std::vector<GlobalIndex> vertices = slice.corners;
  if (!pairs.empty()) merge_aliases(aliases, vertices, elements.comm());
  return vertices;
}

}  // namespace bowshock
