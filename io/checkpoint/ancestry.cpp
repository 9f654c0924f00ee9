#include "io/checkpoint/ancestry.hpp"

#include <cmath>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// The element's place along `direction` among its ancestor's 2^levels descendants.
GlobalIndex offset_in_ancestor(GlobalIndex element, int direction, int dim, int levels) {
  GlobalIndex offset = 0;
  for (int level = 0; level < levels; ++level) {
    offset |= ((element >> (dim * level + direction)) & 1) << level;
  }
  return offset;
}

bool shares_corner(GlobalIndex element, int corner, int dim, int levels) {
  for (int d = 0; d < dim; ++d) {
    const GlobalIndex end = ((corner >> d) & 1) * ((GlobalIndex{1} << levels) - 1);
    if (offset_in_ancestor(element, d, dim, levels) != end) return false;
  }
  return true;
}

}  // namespace

Fingerprint ancestor_fingerprint(const MeshPart& part, int levels, MPI_Comm comm) {
  const Mesh& mesh = part.mesh;
  std::vector<double> sums(4, 0.0);
  for (int element = 0; element < mesh.element_count(); ++element) {
    const GlobalIndex id = part.global_ids[element];
    for (int corner = 0; corner < mesh.corners_per_element(); ++corner) {
      if (!shares_corner(id, corner, mesh.dim, levels)) continue;
      std::uint64_t bits = 8 * ancestor_of(id, mesh.dim, levels) + corner;
      const Point position =
          part.given_corners.empty()
              ? corner_position(mesh, element, corner)
              : part.given_corners[std::size_t(element) * mesh.corners_per_element() + corner];
      for (const double coordinate : position) {
        sums[0] += coordinate * coordinate;
        for (int k = 1; k < 4; ++k) {
          bits = mix_bits(bits);
          sums[k] += coordinate * (std::ldexp(static_cast<double>(bits), -63) - 1.0);
        }
      }
    }
  }
  global_sum(sums, comm);
  return {std::sqrt(sums[0]), sums[1], sums[2], sums[3]};
}

bool is_same_mesh(const Fingerprint& a, const Fingerprint& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (!(std::abs(a[k] - b[k]) <= 1e-10 * a[0])) return false;
  }
  return true;
}

std::vector<double> inherit(const std::vector<double>& values, int order, GlobalIndex element,
                            int dim, int levels) {
  if (levels == 0) return values;
  const std::vector<double> points = make_points(PointSet::gauss_legendre, order + 1);
  std::array<Matrix, 3> matrices;
  for (int d = 0; d < dim; ++d) {
    const auto offset = static_cast<double>(offset_in_ancestor(element, d, dim, levels));
    std::vector<double> inside = points;
    for (double& x : inside) x = std::ldexp(x + 1.0 + 2.0 * offset, -levels) - 1.0;
    matrices[d] = interpolation_matrix(points, inside);
  }

  std::vector<double> result;
  const int count = power(order + 1, dim);
  for (auto first = values.begin(); first != values.end(); first += count) {
    const std::vector<double> variable =
        apply_tensor({matrices.data(), &matrices[1], &matrices[2]}, dim, {first, first + count});
    result.insert(result.end(), variable.begin(), variable.end());
  }
  return result;
}

}  // namespace bowshock
