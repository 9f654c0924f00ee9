#include "core/mesh/curving/curve_walls.hpp"

#include <map>

#include "core/error.hpp"
#include "core/mesh/curving/edge_graph.hpp"
#include "core/mesh/curving/surface.hpp"
#include "core/mesh/transform.hpp"
#include "core/mesh/validity.hpp"

namespace bowshock {
namespace {

/// An edge of a boundary face, with that face's corners at its start and end.
struct FaceEdge {
  int face;
  int edge;
  std::array<int, 2> corners;
};

struct Boundary {
  std::vector<SurfaceFace> faces;
  std::vector<FaceEdge> edges;
};

void add_edges(const Mesh& mesh, const EdgeGraph& graph, int element, int side,
               Boundary& boundary) {
  const int count = corners_per_side(mesh.dim);
  for (int tangent = 0; tangent < mesh.dim - 1; ++tangent) {
    const int d = tangent_direction(direction_of(side), tangent);
    for (int c = 0; c < count; ++c) {
      for (int start = 0; start < count; ++start) {
        if (side_point(2 * d, start, 2) != side_point(side, c, 2)) continue;
        const EdgeGraph::Use use = graph.use(element, d, start);
        std::array<int, 2> corners{c, c | (1 << tangent)};
        if (use.sign < 0) std::swap(corners[0], corners[1]);
        boundary.edges.push_back({int(boundary.faces.size()) - 1, use.edge, corners});
      }
    }
  }
}

Boundary collect_boundary(const Mesh& mesh, const EdgeGraph& graph, const std::vector<int>& walls) {
  Boundary boundary;
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(e, side) == Mesh::no_boundary) continue;
      const bool on_wall = std::count(walls.begin(), walls.end(), mesh.boundary(e, side)) > 0;
      boundary.faces.push_back(surface_face(mesh, e, side, on_wall));
      add_edges(mesh, graph, e, side, boundary);
    }
  }
  return boundary;
}

/// The cubic whose ends are tangent to the surfaces there. The tangents' length puts the middle of
/// a circular arc on the circle.
Bend hermite_bend(const Point& chord, const std::array<Projector, 2>& tangent_planes) {
  std::array<Point, 2> excess{};
  for (int end = 0; end < 2; ++end) {
    const Point tangent = normalized(tangent_planes[end](chord));
    const double cosine = dot(tangent, normalized(chord));
    if (cosine > 0.5) excess[end] = (2.0 * norm(chord) / (1.0 + cosine)) * tangent - chord;
  }
  return {0.5 * (excess[0] - excess[1]), 0.5 * (excess[0] + excess[1])};
}

std::vector<Bend> find_bends(const Mesh& mesh, const EdgeGraph& graph,
                             const std::vector<int>& walls, double sharp_angle) {
  const Boundary boundary = collect_boundary(mesh, graph, walls);
  const std::vector<std::array<Point, 4>> normals = corner_normals(boundary.faces, sharp_angle);
  std::map<int, std::vector<FaceEdge>> by_edge;
  for (const FaceEdge& edge : boundary.edges) by_edge[edge.edge].push_back(edge);

  std::vector<Bend> bends(graph.size());
  std::vector<bool> fixed(graph.size(), false);
  std::vector<Projector> sliding(graph.size());
  for (auto& [edge, uses] : by_edge) {
    // Other boundaries come first, so that the edge stays in them exactly.
    std::stable_partition(uses.begin(), uses.end(),
                          [&](const FaceEdge& use) { return !boundary.faces[use.face].on_wall; });
    const SurfaceFace& last = boundary.faces[uses.back().face];
    // In 2D an edge could only slide along itself, which would spoil a periodic pair.
    fixed[edge] = last.on_wall || mesh.dim == 2;

    std::array<Projector, 2> tangent_planes;
    for (const FaceEdge& use : uses) {
      const SurfaceFace& face = boundary.faces[use.face];
      sliding[edge].add(face.normal);
      if (!face.on_wall && angle_between(face.normal, last.normal) <= sharp_angle) continue;
      for (int end = 0; end < 2; ++end)
        tangent_planes[end].add(normals[use.face][use.corners[end]]);
    }
    if (!last.on_wall) continue;
    const auto [start, end] = uses.back().corners;
    bends[edge] = hermite_bend(last.corners[end] - last.corners[start], tangent_planes);
  }
  graph.spread(bends, fixed, sliding);
  return bends;
}

/// Transfinite interpolation from the edges, so that neighbours agree on their common face.
Point displacement(const Mesh& mesh, const EdgeGraph& graph, const std::vector<Bend>& bends,
                   int element, int node) {
  Point sum{};
  for (int d = 0; d < mesh.dim; ++d) {
    const double s = double(split_index(node, mesh.degree + 1)[d]) / mesh.degree;
    for (int c = 0; c < corners_per_side(mesh.dim); ++c) {
      const int weight = corner_weight(side_point(2 * d, c, 2), node, mesh.degree, mesh.dim) +
                         corner_weight(side_point(2 * d + 1, c, 2), node, mesh.degree, mesh.dim);
      const auto [edge, sign] = graph.use(element, d, c);
      sum = sum + (s * (1.0 - s) * weight / power(mesh.degree, mesh.dim)) *
                      (bends[edge].even + (sign * (1.0 - 2.0 * s)) * bends[edge].odd);
    }
  }
  return sum;
}

}  // namespace

Mesh curve_walls(const Mesh& straight, const std::vector<int>& walls, int degree,
                 double sharp_angle) {
  const EdgeGraph graph(straight);
  const std::vector<Bend> bends = find_bends(straight, graph, walls, radians(sharp_angle));

  Mesh mesh = raise_degree(straight, degree);
  const JacobianSampler sample(mesh);
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int node = 0; node < mesh.nodes_per_element(); ++node) {
      Point& position = mesh.nodes[std::size_t(e) * mesh.nodes_per_element() + node];
      position = position + displacement(mesh, graph, bends, e, node);
    }
    const JacobianRange range = sample(e);
    if (range.lowest > 0.0) continue;
    throw InputError("curving would fold element " + std::to_string(e + 1) + " near " +
                     describe(range.weakest, mesh.dim) +
                     "; refine the wall there, lower mesh.sharp_angle, or list the boundary "
                     "opposite it in mesh.curve too");
  }
  return mesh;
}

}  // namespace bowshock
