#include "mesh/validity.hpp"

#include <algorithm>
#include <limits>
#include <string>

#include "core/basis/polynomials.hpp"
#include "core/error.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"

namespace bowshock {
namespace {

bool repeats_a_vertex(const Mesh& mesh, int element) {
  const GlobalIndex* corners = &mesh.corners[std::size_t(element) * mesh.corners_per_element()];
  for (int c = 1; c < mesh.corners_per_element(); ++c) {
    if (std::find(corners, corners + c, corners[c]) != corners + c) return true;
  }
  return false;
}

}  // namespace

double JacobianRange::ratio() const {
  const double largest = std::max(highest, -lowest);
  if (!(largest > 0.0) || !std::isfinite(largest)) return 0.0;
  return (highest == largest ? lowest : -highest) / largest;
}

JacobianSampler::JacobianSampler(const Mesh& mesh)
    : map_(mesh, make_points(PointSet::gauss_lobatto, mesh.degree == 1 ? 2 : 2 * mesh.degree + 1)) {
}

JacobianRange JacobianSampler::operator()(int element) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  JacobianRange range{infinity, -infinity, {}};
  double least = infinity;
  for (const MapPoint& point : map_(element)) {
    const double determinant = point.determinant();
    if (!std::isfinite(determinant)) return {0.0, 0.0, point.position};
    range.lowest = std::min(range.lowest, determinant);
    range.highest = std::max(range.highest, determinant);
    if (std::abs(determinant) < least) range.weakest = point.position;
    least = std::min(least, std::abs(determinant));
  }
  return range;
}

void orient_and_check(Mesh& mesh, GlobalIndex first, const char* advice) {
  const JacobianSampler sample(mesh);
  for (int e = 0; e < mesh.element_count(); ++e) {
    const auto name = [&] { return "element " + std::to_string(first + e + 1); };
    if (repeats_a_vertex(mesh, e)) {
      throw InputError(name() + " at " + describe(element_center(mesh, e), mesh.dim) +
                       " is collapsed: it uses one vertex twice; remesh without a polar axis or "
                       "degenerate cells");
    }
    const JacobianRange range = sample(e);
    if (range.ratio() <= 0.0) {
      throw InputError(name() + " is inverted near " + describe(range.weakest, mesh.dim) + ": " +
                       advice);
    }
    if (range.highest < 0.0) flip_element(mesh, e);
  }
}

}  // namespace bowshock
