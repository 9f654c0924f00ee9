#include "mesh/body/facets.hpp"

#include "core/disjoint_sets.hpp"
#include "core/error.hpp"
#include "mesh/body/wall.hpp"

namespace bowshock {
namespace {

Point area_of_facet(const SurfaceFace& face) {
  return 0.5 *
         cross(face.corners[2] - face.corners[0], face.corners[face.size - 1] - face.corners[1]);
}

Point center_of_facet(const SurfaceFace& face) {
  Point sum{};
  for (int c = 0; c < face.size; ++c) sum = sum + face.corners[c];
  return (1.0 / face.size) * sum;
}

Facets::Edge edge_of(const SurfaceFace& face, int corner) {
  return {static_cast<int>(face.vertices[corner]),
          static_cast<int>(face.vertices[(corner + 1) % face.size])};
}

}  // namespace

Facets::Facets(RawMesh& raw, double sharp_angle) : raw_(raw) {
  if (raw.dim() == 3)
    throw InputError("it has volume cells; name it in mesh.file, or save only the body's surface");
  if (raw.dim() < 2)
    throw InputError("it has no triangles or quadrilaterals; give a contour as a .csv file");
  weld_nodes(raw);
  collect();
  connect();
  find_halves();
  refuse_holes();
  bend_edges(sharp_angle);
}

void Facets::collect() {
  for (const RawMesh::Block& block : raw_.blocks) {
    for (std::size_t cell = 0; block.type->dim() == 2 && cell < block.size(); ++cell) {
      Facet facet{{}, &block, cell};
      facet.on_wall = true;
      const int count = block.type->corner_count();
      for (int c = 0; c < count; ++c) {
        const int node = block.cell(cell)[c];
        // CAD leaves collapsed edges at the pole of a body of revolution.
        if (node != block.cell(cell)[(c + 1) % count]) facet.add_corner(node, raw_.nodes[node]);
      }
      if (facet.size > 2) facets_.push_back(facet);
    }
  }
  if (facets_.empty()) throw InputError("all of its faces are collapsed; export it again");
  low_ = high_ = facets_[0].corners[0];
  for (const Facet& facet : facets_) {
    for (int c = 0; c < facet.size; ++c) enclose(facet.corners[c], low_, high_);
  }
  if (high_[1] == low_[1] || high_[2] == low_[2])
    throw InputError("it lies in a plane along x; name a 2D mesh in mesh.file");

  // The volume up to a plane downstream has the sign of the normals.
  double volume = 0.0;
  const double far = high_[0] + 1e-6 * norm(high_ - low_);
  for (const Facet& facet : facets_)
    volume += (center_of_facet(facet)[0] - far) * area_of_facet(facet)[0];
  is_reversed_ = volume < 0.0;
  for (Facet& facet : facets_) {
    if (is_reversed_) {
      std::reverse(facet.vertices.begin() + 1, facet.vertices.begin() + facet.size);
      std::reverse(facet.corners.begin() + 1, facet.corners.begin() + facet.size);
    }
    facet.normal = normalized(area_of_facet(facet));
  }
}

void Facets::connect() {
  std::map<Edge, int> counts;
  for (const Facet& facet : facets_) {
    for (int c = 0; c < facet.size; ++c) {
      if (++counts[sorted(edge_of(facet, c))] <= 2) continue;
      throw InputError("three faces meet in an edge at " + describe(facet.corners[c], 3) +
                       "; keep only the body's outer skin, with each face once");
    }
  }
  for (int f = 0; f < static_cast<int>(facets_.size()); ++f) {
    for (int c = 0; c < facets_[f].size; ++c) {
      const Edge edge = edge_of(facets_[f], c);
      if (counts[sorted(edge)] == 1) rim_.push_back(edge);
      if (uses_.try_emplace(edge, std::array{f, c}).second) continue;
      throw InputError("its normals are mixed: two faces at " + describe(facets_[f].corners[c], 3) +
                       " point opposite ways; orient all the faces alike");
    }
  }
}

void Facets::find_halves() {
  const double tolerance = mirror_tolerance * std::max(high_[1] - low_[1], high_[2] - low_[2]);
  for (const int axis : {1, 2}) {
    const int side = std::abs(low_[axis]) < tolerance    ? 1
                     : std::abs(high_[axis]) < tolerance ? -1
                                                         : 0;
    if (side == 0) continue;
    for (const Edge& edge : rim_) {
      const auto is_near = [&](int node) { return std::abs(raw_.nodes[node][axis]) < tolerance; };
      if (!is_near(edge[0]) || !is_near(edge[1])) continue;
      halves_[axis] = side;
      for (const int node : edge) raw_.nodes[node][axis] = 0.0;
    }
  }
  for (Facet& facet : facets_) {
    for (int c = 0; c < facet.size; ++c) facet.corners[c] = raw_.nodes[facet.vertices[c]];
  }
}

int Facets::mirror_of(const Edge& edge) const {
  for (const int axis : {1, 2}) {
    if (halves_[axis] != 0 && raw_.nodes[edge[0]][axis] == 0.0 && raw_.nodes[edge[1]][axis] == 0.0)
      return axis;
  }
  return 0;
}

// Only the rim may be open, and it goes round the whole body.
void Facets::refuse_holes() const {
  DisjointSets loops(raw_.nodes.size());
  for (const Edge& edge : rim_) loops.join(edge[0], edge[1]);
  int rearmost = rim_.empty() ? 0 : rim_[0][0];
  for (const Edge& edge : rim_) {
    if (raw_.nodes[edge[0]][0] > raw_.nodes[rearmost][0]) rearmost = edge[0];
  }
  const bool is_open = !rim_.empty() && raw_.nodes[rearmost][0] >
                                            0.5 * (low_[0] + high_[0]) - 1e-9 * norm(high_ - low_);
  for (const Edge& edge : rim_) {
    if (mirror_of(edge) != 0) continue;
    const Point along = normalized(raw_.nodes[edge[1]] - raw_.nodes[edge[0]]);
    const Point& normal = facets_[uses_.at(edge)[0]].normal;
    const bool opens_upstream = cross(along, normal)[0] < 0.5 * normal[0] && normal[0] < -0.1;
    if (is_open && loops.root(edge[0]) == loops.root(rearmost) && !opens_upstream) continue;
    throw InputError("it has a hole at " + describe(raw_.nodes[edge[0]], 3) +
                     "; close it. Only the rear may be open, and the planes y = 0 and z = 0");
  }
}

void Facets::bend_edges(double sharp_angle) {
  std::vector<SurfaceFace> faces(facets_.begin(), facets_.end());
  // A face in the plane of symmetry tells the estimate that the surface meets it squarely.
  for (const Edge& edge : rim_) {
    const int axis = mirror_of(edge);
    if (axis == 0) continue;
    SurfaceFace& mirror = faces.emplace_back();
    for (const int node : edge) mirror.add_corner(node, raw_.nodes[node]);
    for (const int node : {edge[1], edge[0]}) mirror.add_corner(-1 - node, raw_.nodes[node]);
    mirror.normal[axis] = halves_[axis];
  }
  // Among irregular triangles, many an edge bends far more than its neighbours by chance.
  const bool has_quadrilaterals = std::all_of(facets_.begin(), facets_.end(),
                                              [](const Facet& facet) { return facet.size == 4; });
  const std::vector<std::array<Point, 4>> normals =
      corner_normals(faces, sharp_angle, has_quadrilaterals);
  for (const auto& use : uses_) {
    const Edge edge = sorted(use.first);
    std::array<Projector, 2> planes;
    if (const int axis = mirror_of(edge); axis != 0) {
      Point across{};
      across[axis] = 1.0;
      for (Projector& plane : planes) plane.add(across);
    }
    for (const int end : {0, 1}) {
      const auto found = uses_.find({edge[end], edge[1 - end]});
      if (found == uses_.end()) continue;
      const auto [facet, corner] = found->second;
      planes[end].add(normals[facet][corner]);
      planes[1 - end].add(normals[facet][(corner + 1) % facets_[facet].size]);
    }
    bends_[edge] = hermite_bend(raw_.nodes[edge[1]] - raw_.nodes[edge[0]], planes);
  }
}

bool Facets::is_diagonal(int from, int to) const {
  const auto fold = [&](const Edge& edge) {
    const auto other = uses_.find({edge[1], edge[0]});
    return other == uses_.end()
               ? 0.0
               : angle_between(facets_[uses_.at(edge)[0]].normal, facets_[other->second[0]].normal);
  };
  const auto length = [&](const Edge& edge) {
    return norm(raw_.nodes[edge[1]] - raw_.nodes[edge[0]]);
  };
  if (uses_.count({to, from}) == 0) return false;
  double sharpest = 0.0;
  for (const Edge& edge : {Edge{from, to}, Edge{to, from}}) {
    const auto [facet, corner] = uses_.at(edge);
    if (facets_[facet].size != 3) return false;
    for (const int other : {1, 2}) {
      const Edge side = edge_of(facets_[facet], (corner + other) % 3);
      if (length(side) > length(edge)) return false;
      sharpest = std::max(sharpest, fold(side));
    }
  }
  return fold({from, to}) < 0.2 * sharpest;
}

Point Facets::on_edge(int from, int to, double share) const {
  if (from > to) return on_edge(to, from, 1.0 - share);
  return (1.0 - share) * raw_.nodes[from] + share * raw_.nodes[to] +
         bends_.at({from, to}).at(share);
}

}  // namespace bowshock
