#include "mesh/body/wall_vertices.hpp"

#include <map>

#include "core/basis/polynomials.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// Its length is the face's, or its area, if that were as stretched everywhere as at this corner.
Point normal_at_corner(const Wall& wall, const Matrix& slopes, int face, int corner) {
  const int n = wall.degree + 1;
  const Point* nodes = &wall.nodes[std::size_t(face) * wall.nodes_per_face()];
  const std::array<int, 2> ends{corner % 2 * wall.degree, corner / 2 * wall.degree};
  std::array<Point, 2> tangents{};
  for (int k = 0; k < n; ++k) {
    tangents[0] = tangents[0] + 2.0 * slopes(ends[0], k) * nodes[k + n * ends[1]];
    if (wall.dim == 3)
      tangents[1] = tangents[1] + 2.0 * slopes(ends[1], k) * nodes[ends[0] + n * k];
  }
  return wall.dim == 2 ? Point{-tangents[0][1], tangents[0][0], 0.0}
                       : cross(tangents[0], tangents[1]);
}

}  // namespace

WallVertices::WallVertices(const Wall& wall) {
  const int count = wall.corners_per_face();
  const std::vector<double> lattice = make_points(PointSet::equidistant, wall.degree + 1);
  const Matrix slopes = derivative_matrix(lattice, lattice);
  std::map<int, int> numbers;
  for (const int given : wall.corners)
    corners.push_back(numbers.try_emplace(given, static_cast<int>(numbers.size())).first->second);
  all.resize(numbers.size());

  const auto vertex_of = [&](int face, int corner) { return corners[face * count + corner]; };
  for (int face = 0; face < wall.face_count(); ++face) {
    const Point* nodes = &wall.nodes[std::size_t(face) * wall.nodes_per_face()];
    for (int c = 0; c < count; ++c) {
      Vertex& vertex = all[vertex_of(face, c)];
      const Point normal = normal_at_corner(wall, slopes, face, c);
      vertex.position = nodes[corner_node(c, wall.degree)];
      vertex.normal = vertex.normal + normalized(normal);
      vertex.area += norm(normal) / count;
      for (int other = 1; other < count; other *= 2) {
        const Point edge = nodes[corner_node(c ^ other, wall.degree)] - vertex.position;
        vertex.links.push_back(
            {vertex_of(face, c ^ other), 2.0 * norm(normal) / (count * dot(edge, edge))});
      }
    }
  }

  const auto ends_of = [&](int face, int side) {
    return sorted(std::array{vertex_of(face, side_point(side, 0, 2)),
                             vertex_of(face, side_point(side, wall.dim - 2, 2))});
  };
  std::map<std::array<int, 2>, int> uses;
  for (int face = 0; face < wall.face_count(); ++face) {
    for (int side = 0; side < count; ++side) ++uses[ends_of(face, side)];
  }
  for (int face = 0; face < wall.face_count(); ++face) {
    for (int side = 0; side < count; ++side) {
      const auto [a, b] = ends_of(face, side);
      Beyond& what = beyond.emplace_back(uses[{a, b}] == 2 ? Beyond::face : Beyond::rim);
      for (int axis = 1; axis < wall.dim && what == Beyond::rim; ++axis) {
        // In 2D only a nose is mirrored: a flank may end on y = 0 by chance.
        if (all[a].position[axis] != 0.0 || all[b].position[axis] != 0.0 ||
            std::abs(normalized(all[a].normal)[axis]) > 0.7)
          continue;
        what = Beyond::mirror;
        is_halved[axis] = all[a].is_mirrored[axis] = all[b].is_mirrored[axis] = true;
      }
      if (what == Beyond::rim) all[a].is_on_rim = all[b].is_on_rim = true;
    }
  }
  for (Vertex& vertex : all) {
    for (int axis = 1; axis < 3; ++axis)
      vertex.normal[axis] *= vertex.is_mirrored[axis] ? 0.0 : 1.0;
    vertex.normal = normalized(vertex.normal);
  }
}

std::vector<Point> WallVertices::smoothed(const std::vector<Point>& values,
                                          const std::vector<double>& reaches,
                                          bool holds_rim) const {
  constexpr int most_sweeps = 20000;
  std::vector<Point> result = values;
  double change = 1.0;
  for (int sweep = 0; sweep < most_sweeps && change > 1e-7; ++sweep) {
    change = 0.0;
    for (std::size_t v = 0; v < all.size(); ++v) {
      if (holds_rim && all[v].is_on_rim) continue;
      double weight = all[v].area / (reaches[v] * reaches[v]);
      Point sum = weight * values[v];
      for (const Link& link : all[v].links) {
        sum = sum + link.weight * result[link.vertex];
        weight += link.weight;
      }
      for (int axis = 1; axis < 3; ++axis) sum[axis] *= all[v].is_mirrored[axis] ? 0.0 : 1.0;
      change = std::max(change, norm((1.0 / weight) * sum - result[v]));
      result[v] = (1.0 / weight) * sum;
    }
  }
  return result;
}

}  // namespace bowshock
