#include "test/support/sector.hpp"

#include <cmath>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "mesh/element_map.hpp"

namespace bowshock::test {

MeshPart sector(int dim, int cells, int degree, MPI_Comm comm) {
  MeshPart part;
  Mesh& mesh = part.mesh;
  mesh.dim = dim;
  mesh.degree = degree;
  mesh.boundary_names = {"wall"};
  part.global_element_count = power(cells, dim);
  const auto digit = [](int number, int base, int d) { return number / power(base, d) % base; };

  for (int id = power(cells, dim) - 1 - rank_of(comm); id >= 0; id -= size_of(comm)) {
    part.global_ids.push_back(id);
    for (int node = 0; node < mesh.nodes_per_element(); ++node) {
      Point s{};
      for (int d = 0; d < dim; ++d) {
        s[d] = (digit(id, cells, d) + static_cast<double>(digit(node, degree + 1, d)) / degree) /
               cells;
      }
      const double angle = 0.5 * M_PI * s[1];
      mesh.nodes.push_back({(1 + s[0]) * std::cos(angle), (1 + s[0]) * std::sin(angle), s[2]});
    }
    for (int corner = 0; corner < mesh.corners_per_element(); ++corner) {
      GlobalIndex vertex = 0;
      for (int d = dim - 1; d >= 0; --d) {
        vertex = vertex * (cells + 1) + digit(id, cells, d) + digit(corner, 2, d);
      }
      mesh.corners.push_back(vertex);
    }
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      mesh.side_boundaries.push_back(side == 0 && id % cells == 0 ? 0 : Mesh::no_boundary);
    }
  }
  return part;
}

std::vector<SurfacePoint> wall_points(const MeshPart& part, int order) {
  const Mesh& mesh = part.mesh;
  const std::vector<double> line = make_points(PointSet::gauss_legendre, order + 1);
  std::vector<SurfacePoint> points;
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      const int boundary = mesh.boundary(element, side);
      if (boundary == Mesh::no_boundary || mesh.boundary_names[boundary] != "wall") continue;
      for (const MapPoint& at : ElementMap(mesh, side_grid(side, line))(element)) {
        points.push_back({part.global_ids[element], side, at.position});
      }
    }
  }
  return points;
}

}  // namespace bowshock::test
