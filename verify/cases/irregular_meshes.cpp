#include "verify/cases/irregular_meshes.hpp"

#include <algorithm>
#include <random>

#include "core/analysis/sampler.hpp"
#include "mesh/generate/block.hpp"
#include "mesh/transform.hpp"

namespace bowshock::verify {
namespace {

/// Keeps the plane y = 0 in place.
Point warped(const Point& p, int dim) {
  return p + 0.06 * Point{std::sin(2.5 * p[1] + 1.5 * p[2]), p[1] * std::sin(3.0 * p[0] + p[2]),
                          dim == 3 ? std::sin(2.0 * p[0] - 1.5 * p[1]) : 0.0};
}

/// A cell's width in the index space where it is cut: middles and centroids are whole numbers.
constexpr double cell_width = 6.0;

/// Joins the middles of a polygon's edges to its centroid.
void add_quadrilaterals(const std::vector<Point>& polygon, const Point& extent,
                        std::vector<Block>& blocks) {
  const std::size_t count = polygon.size();
  Point centroid{};
  for (const Point& corner : polygon) centroid = centroid + corner;
  for (double& coordinate : centroid) coordinate /= double(count);

  const auto boundary_between = [&](const Point& a, const Point& b) {
    if (a[1] == b[1] && a[1] == 0.0) return "wall";
    if (a[1] == b[1] && a[1] == extent[1]) return "inflow";
    return a[0] == b[0] && (a[0] == 0.0 || a[0] == extent[0]) ? "outflow" : "";
  };
  for (std::size_t k = 0; k < count; ++k) {
    const Point corner = polygon[k];
    const Point ahead = 0.5 * (corner + polygon[(k + 1) % count]);
    const Point behind = 0.5 * (corner + polygon[(k + count - 1) % count]);
    const auto position = [=](const GridPoint& p) {
      const double u = p.unit(0);
      return (1.0 - p.unit(1)) * ((1.0 - u) * corner + u * ahead) +
             p.unit(1) * ((1.0 - u) * behind + u * centroid);
    };
    blocks.push_back(
        {{1, 1, 1},
         position,
         whole_sides({boundary_between(corner, behind), "", boundary_between(corner, ahead), ""})});
  }
}

}  // namespace

Mesh irregular_box(int dim, int cells) {
  const auto unit_point = [dim](const GridPoint& p) {
    return Point{p.unit(0), p.unit(1), dim == 3 ? p.unit(2) : 0.0};
  };
  const std::vector<std::string> corner_sides{"rest", "", "floor", "", "rest", ""};
  std::vector<Block> blocks{{{cells, cells, cells},
                             [=](const GridPoint& p) { return warped(0.5 * unit_point(p), dim); },
                             whole_sides(corner_sides)}};
  // From each inner face of the corner block to the opposite face of the box.
  for (int d = 0; d < dim; ++d) {
    std::vector<std::string> sides = corner_sides;
    sides[2 * d] = "";
    sides[2 * d + 1] = "rest";
    const auto position = [=](const GridPoint& p) {
      Point on_face = unit_point(p);
      on_face[d] = 1.0;
      return warped((0.5 + 0.5 * p.unit(d)) * on_face, dim);
    };
    blocks.push_back({{cells, cells, cells}, position, whole_sides(sides)});
  }
  Mesh mesh = assemble_blocks(dim, 2, {"floor", "rest"}, blocks);
  rotate_elements(mesh, 1);
  return mesh;
}

Mesh unstructured_beyond(const Mesh& structured, int along, int normal, int wall_layers) {
  const Point extent{cell_width * along, cell_width * normal, 0.0};
  std::mt19937 random(1);
  std::vector<Block> blocks;
  for (int j = 0; j < normal; ++j) {
    for (int i = 0; i < along; ++i) {
      const auto vertex = [&](int di, int dj) {
        return Point{cell_width * (i + di), cell_width * (j + dj), 0.0};
      };
      std::vector<Point> cell{vertex(0, 0), vertex(1, 0), vertex(1, 1), vertex(0, 1)};
      if (j < wall_layers) {
        add_quadrilaterals(cell, extent, blocks);
        continue;
      }
      std::rotate(cell.begin(), cell.begin() + int(random() % 2), cell.end());
      add_quadrilaterals({cell[0], cell[1], cell[2]}, extent, blocks);
      add_quadrilaterals({cell[0], cell[2], cell[3]}, extent, blocks);
    }
  }

  Mesh mesh = assemble_blocks(2, structured.degree, structured.boundary_names, blocks);
  for (Point& node : mesh.nodes) {
    const int i = std::min(int(node[0] / cell_width), along - 1);
    const int j = std::min(int(node[1] / cell_width), normal - 1);
    const Point reference{2.0 * (node[0] / cell_width - i) - 1.0,
                          2.0 * (node[1] / cell_width - j) - 1.0, 0.0};
    node = ElementMap(structured, grid_of(reference))(i + along * j).front().position;
  }
  return mesh;
}

}  // namespace bowshock::verify
