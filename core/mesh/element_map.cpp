#include "core/mesh/element_map.hpp"

#include "core/basis/polynomials.hpp"

namespace bowshock {

Point MapPoint::area_vector(int direction) const {
  return cross(tangents[(direction + 1) % 3], tangents[(direction + 2) % 3]);
}

double MapPoint::determinant() const { return dot(tangents[0], area_vector(0)); }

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
  std::size_t count = 1;
  for (int d = 0; d < dim; ++d) count *= values_[d].rows;
  MapPoint blank;
  if (dim == 2) blank.tangents[2] = {0.0, 0.0, 1.0};
  std::vector<MapPoint> points(count, blank);

  std::vector<double> offsets(mesh_.nodes_per_element());
  for (int axis = 0; axis < dim; ++axis) {
    // Offsets from one node keep the digits of a thin cell far from the origin.
    for (std::size_t i = 0; i < offsets.size(); ++i) offsets[i] = nodes[i][axis] - nodes[0][axis];
    const std::array<const Matrix*, 3> values{values_.data(), &values_[1], &values_[2]};
    const std::vector<double> positions = apply_tensor(values, dim, offsets);
    for (std::size_t p = 0; p < count; ++p)
      points[p].position[axis] = nodes[0][axis] + positions[p];
    for (int d = 0; d < dim; ++d) {
      std::array<const Matrix*, 3> matrices = values;
      matrices[d] = &slopes_[d];
      const std::vector<double> slopes = apply_tensor(matrices, dim, offsets);
      for (std::size_t p = 0; p < count; ++p) points[p].tangents[d][axis] = slopes[p];
    }
  }
  return points;
}

std::array<std::vector<double>, 3> side_grid(int side, const std::vector<double>& coordinates) {
  std::array<std::vector<double>, 3> grid{coordinates, coordinates, coordinates};
  grid[direction_of(side)] = {end_of(side) == 0 ? -1.0 : 1.0};
  return grid;
}

}  // namespace bowshock
