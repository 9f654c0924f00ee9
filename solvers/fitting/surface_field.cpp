#include "solvers/fitting/surface_field.hpp"

#include <map>

#include "core/basis/polynomials.hpp"

namespace bowshock {
namespace {

Matrix between_lattices(int from_degree, int to_degree) {
  return interpolation_matrix(make_points(PointSet::equidistant, from_degree + 1),
                              make_points(PointSet::equidistant, to_degree + 1));
}

}  // namespace

SurfaceField::SurfaceField(const OuterSurface& surface, int degree)
    : surface_(surface), degree_(degree) {
  // Faces that share a node give it the same weights on the same vertices.
  std::map<std::array<std::pair<GlobalIndex, int>, 4>, int> numbers;
  for (const OuterSurface::Face& face : surface.faces) {
    for (int node = 0; node < per_face(); ++node) {
      std::array<std::pair<GlobalIndex, int>, 4> key{};
      for (int c = 0; c < corners_per_side(surface.dim); ++c) {
        const int weight = corner_weight(c, node, degree, surface.dim - 1);
        if (weight > 0) key[c] = {face.vertices[c], weight};
      }
      std::sort(key.begin(), key.end());
      unknowns_.push_back(numbers.try_emplace(key, static_cast<int>(numbers.size())).first->second);
    }
  }
  size_ = static_cast<int>(numbers.size());
}

std::vector<double> SurfaceField::from_lines(const std::vector<double>& values) const {
  const Matrix matrix = between_lattices(surface_.degree, degree_);
  const std::vector<double> nodal = apply_tensor(matrix, surface_.dim - 1, values);
  std::vector<double> field(size_);
  for (std::size_t i = 0; i < nodal.size(); ++i) field[unknowns_[i]] = nodal[i];
  return field;
}

std::vector<double> SurfaceField::at_lines(const std::vector<double>& field) const {
  std::vector<double> nodal;
  for (const int unknown : unknowns_) nodal.push_back(field[unknown]);
  return apply_tensor(between_lattices(degree_, surface_.degree), surface_.dim - 1, nodal);
}

}  // namespace bowshock
