#include "test/support/meshes.hpp"

#include <algorithm>

#include "core/basis/polynomials.hpp"
#include "mesh/distribute.hpp"
#include "mesh/element_map.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"

namespace bowshock::test {
namespace {

constexpr int quadrature_points = 7;

template <class Integrand>
double integrate(const std::vector<MapPoint>& points, int dim, const Integrand& integrand) {
  static const std::vector<double> weights =
      quadrature_weights(make_points(PointSet::gauss_legendre, quadrature_points));
  double sum = 0.0;
  for (int p = 0; p < int(points.size()); ++p) {
    double weight = 1.0;
    for (int d = 0; d < dim; ++d) weight *= weights[split_index(p, quadrature_points)[d]];
    sum += weight * integrand(points[p]);
  }
  return sum;
}

bool is_on(const Mesh& mesh, int element, int side, const std::string& name) {
  const int boundary = mesh.boundary(element, side);
  return boundary != Mesh::no_boundary && mesh.boundary_names[boundary] == name;
}

}  // namespace

Mesh make_mesh(const std::string& shape, std::vector<int> cells, int degree, double distortion) {
  ShapeOptions options;
  options.cells = std::move(cells);
  options.degree = degree;
  options.distortion = distortion;
  options.flight = mach_17_flight();
  return generate_mesh(shape, options);
}

FlightCondition mach_17_flight() {
  return {GasSettings(), {1e-3, 1e-3 * 287.05 * 200.0, {5000.0, 0.0, 0.0}}, true, 500.0};
}

double volume_of(const Mesh& mesh) {
  const ElementMap map(mesh, make_points(PointSet::gauss_legendre, quadrature_points));
  double volume = 0.0;
  for (int e = 0; e < mesh.element_count(); ++e) {
    volume += integrate(map(e), mesh.dim, [](const MapPoint& p) { return p.determinant(); });
  }
  return volume;
}

double boundary_area(const Mesh& mesh, const std::string& name) {
  double area = 0.0;
  for (int side = 0; side < mesh.sides_per_element(); ++side) {
    const ElementMap map(mesh,
                         side_grid(side, make_points(PointSet::gauss_legendre, quadrature_points)));
    for (int e = 0; e < mesh.element_count(); ++e) {
      if (!is_on(mesh, e, side, name)) continue;
      area += integrate(map(e), mesh.dim - 1,
                        [&](const MapPoint& p) { return norm(p.area_vector(direction_of(side))); });
    }
  }
  return area;
}

std::vector<Point> boundary_nodes(const Mesh& mesh, const std::string& name) {
  std::vector<std::string> names = mesh.boundary_names;
  return bowshock::boundary_nodes(mesh, boundary_index(names, name));
}

double largest_gap(const Mesh& mesh) {
  const MeshPart part = distribute(mesh, {}, MPI_COMM_SELF);
  const int n = mesh.degree + 1;
  double gap = 0.0;
  for (int e = 0; e < mesh.element_count(); ++e) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      const SideLink& link = part.link(e, side);
      for (int p = 0; !link.is_boundary() && p < power(n, mesh.dim - 1); ++p) {
        const int theirs = side_point(link.side, neighbor_face_point(p, link.orientation, n), n);
        gap = std::max(gap, norm(part.mesh.element_nodes(e)[side_point(side, p, n)] -
                                 part.mesh.element_nodes(link.element)[theirs]));
      }
    }
  }
  return gap;
}

}  // namespace bowshock::test
