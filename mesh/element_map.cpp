#include "mesh/element_map.hpp"

#include "core/basis/polynomials.hpp"

namespace bowshock {

ElementMap::ElementMap(const Mesh& mesh, const std::array<std::vector<double>, 3>& coordinates)
    : mesh_(mesh) {
  const std::vector<double> nodes = make_points(PointSet::equidistant, mesh.degree + 1);
  for (int d = 0; d < mesh.dim; ++d) {
    values_[d] = interpolation_matrix(nodes, coordinates[d]);
    slopes_[d] = derivative_matrix(nodes, coordinates[d]);
  }
}

std::vector<MapPoint> ElementMap::operator()(int element) const {
  const int dim = mesh_.dim;
  const Point* nodes = mesh_.element_nodes(element);
  // Offsets from one node keep the digits of a thin cell far from the origin.
  std::vector<Point> offsets(nodes, nodes + mesh_.nodes_per_element());
  for (Point& offset : offsets) offset = offset - nodes[0];
  std::array<std::vector<Point>, 3> tangents;
  std::size_t stride = 1;
  for (int d = 0; d < dim; stride *= values_[d++].rows) {
    for (int before = 0; before < d; ++before)
      tangents[before] = apply_along(values_[d], stride, tangents[before]);
    tangents[d] = apply_along(slopes_[d], stride, offsets);
    offsets = apply_along(values_[d], stride, offsets);
  }

  std::vector<MapPoint> points;
  points.reserve(offsets.size());
  for (std::size_t p = 0; p < offsets.size(); ++p) {
    points.push_back(
        {nodes[0] + offsets[p],
         {tangents[0][p], tangents[1][p], dim == 3 ? tangents[2][p] : Point{0.0, 0.0, 1.0}}});
  }
  return points;
}

std::array<std::vector<double>, 3> side_grid(int side, const std::vector<double>& coordinates) {
  std::array<std::vector<double>, 3> grid{coordinates, coordinates, coordinates};
  grid[direction_of(side)] = {end_of(side) == 0 ? -1.0 : 1.0};
  return grid;
}

}  // namespace bowshock
