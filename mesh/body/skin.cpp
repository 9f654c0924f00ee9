#include "mesh/body/skin.hpp"

#include "core/error.hpp"
#include "mesh/body/meridians.hpp"
#include "mesh/body/wall_vertices.hpp"
#include "mesh/transform.hpp"

namespace bowshock {
namespace {

/// Of a whole body. More are the file's sampling, and no choice of elements.
constexpr std::size_t most_kept_faces = 1200;
constexpr int least_skin_degree = 3;

bool can_be_kept(const Facets& facets) {
  const std::size_t copies = (facets.half(1) != 0 ? 2 : 1) * (facets.half(2) != 0 ? 2 : 1);
  return facets.all().size() * copies <= most_kept_faces &&
         std::all_of(facets.all().begin(), facets.all().end(), [](const Facets::Facet& facet) {
           return facet.size == 4 && facet.normal[0] <= std::sin(steepest_afterbody);
         });
}

/// Coons's patch between the curved edges.
Point on_patch(const Facets& facets, const Facets::Facet& facet, double u, double v) {
  const auto edge = [&](int from, int to, double share) {
    return facets.on_edge(static_cast<int>(facet.vertices[from]),
                          static_cast<int>(facet.vertices[to]), share);
  };
  const auto& corners = facet.corners;
  return (1.0 - v) * (edge(0, 1, u) - ((1.0 - u) * corners[0] + u * corners[1])) +
         v * (edge(3, 2, u) - ((1.0 - u) * corners[3] + u * corners[2])) +
         (1.0 - u) * edge(0, 3, v) + u * edge(1, 2, v);
}

/// Of a face that is curved in the file.
Point on_own_shape(const RawMesh& raw, const Facets::Facet& facet, double u, double v) {
  const std::vector<std::vector<NodeWeight>> weights =
      interpolation_weights(*facet.block->type, {{u, v, 0.0}});
  Point sum{};
  for (const auto [node, weight] : weights[0])
    sum = sum + weight * raw.nodes[facet.block->cell(facet.cell)[node]];
  return sum;
}

Wall wall_of(const RawMesh& raw, const Facets& facets) {
  Wall wall{3, least_skin_degree, {}, {}, {}, {}};
  for (const Facets::Facet& facet : facets.all())
    wall.degree = std::max(wall.degree, facet.block->type->degree);
  for (const Facets::Facet& facet : facets.all()) {
    for (int node = 0; node < wall.nodes_per_face(); ++node) {
      const std::array<int, 3> index = split_index(node, wall.degree + 1);
      const double u = static_cast<double>(index[0]) / wall.degree;
      const double v = static_cast<double>(index[1]) / wall.degree;
      wall.nodes.push_back(facet.block->type->degree == 1 ? on_patch(facets, facet, u, v)
                           : facets.is_reversed()         ? on_own_shape(raw, facet, v, u)
                                                          : on_own_shape(raw, facet, u, v));
    }
    for (const int c : {0, 1, 3, 2}) wall.corners.push_back(static_cast<int>(facet.vertices[c]));
    const int group = facet.block->groups[facet.cell];
    wall.boundaries.push_back(
        boundary_index(wall.names, group == Mesh::no_boundary ? "wall" : raw.group_names[group]));
  }
  return wall;
}

struct Misfit {
  /// Over the distance from the foremost point. The cells' own chords account for 0.002.
  double share = 0.0;
  Point place{};
};

/// Of the vertex that lies furthest from the new wall.
Misfit misfit_of(const Wall& wall, const Facets& facets) {
  constexpr std::size_t most_samples = 50'000;
  const int n = wall.degree + 1;
  std::vector<std::array<Point, 2>> planes;
  for (const Point* face = wall.nodes.data(); face != wall.nodes.data() + wall.nodes.size();
       face += wall.nodes_per_face()) {
    for (int cell = 0; cell < wall.degree * wall.degree; ++cell) {
      const Point* first = face + cell % wall.degree + std::ptrdiff_t{n} * (cell / wall.degree);
      planes.push_back({0.25 * (first[0] + first[1] + first[n] + first[n + 1]),
                        normalized(cross(first[n + 1] - first[0], first[n] - first[1]))});
    }
  }
  const Point nose = *std::min_element(wall.nodes.begin(), wall.nodes.end());
  double end = HUGE_VAL;
  for (const WallVertices::Vertex& vertex : WallVertices(wall).all) {
    if (vertex.is_on_rim && wall.is_cut) end = std::min(end, vertex.position[0]);
  }
  Misfit worst;
  const double least_size = 5.0 * norm(planes[0][0] - wall.nodes[0]);
  const std::size_t stride = facets.all().size() / most_samples + 1;
  for (std::size_t f = 0; f < facets.all().size(); f += stride) {
    const Point& point = facets.all()[f].corners[f % 3];
    if (point[0] >= end) continue;
    const auto gap = [&](const std::array<Point, 2>& plane) {
      return dot(point - plane[0], point - plane[0]);
    };
    const auto& [middle, normal] =
        *std::min_element(planes.begin(), planes.end(),
                          [&](const auto& a, const auto& b) { return gap(a) < gap(b); });
    const double share = std::abs(dot(point - middle, normal)) / (norm(point - nose) + least_size);
    if (share > worst.share) worst = {share, point};
  }
  return worst;
}

}  // namespace

Wall wall_from_surface(RawMesh raw, double sharp_angle) {
  const Facets facets(raw, sharp_angle);
  if (can_be_kept(facets)) return wall_of(raw, facets);
  // A fin or an edge may lie between the meridians, and must not vanish unnoticed.
  constexpr int finest_reach = 4;
  Misfit misfit;
  for (int reach = 2; reach <= finest_reach; ++reach) {
    Remeshed remeshed = remesh_along_meridians(facets, raw.group_names, sharp_angle, reach);
    Wall wall = wall_of(remeshed.quadrilaterals, Facets(remeshed.quadrilaterals, sharp_angle));
    wall.is_cut = remeshed.is_cut;
    misfit = misfit_of(wall, facets);
    if (misfit.share < (reach < finest_reach ? 0.005 : 0.01)) return wall;
  }
  throw InputError("the solver's own faces cannot follow its shape near " +
                   describe(misfit.place, 3) +
                   "; remove fins and edges that run along the body, or give its forebody as a few "
                   "hundred quadrilaterals");
}

}  // namespace bowshock
