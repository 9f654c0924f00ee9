#include "mesh/wall_distance.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "mesh/element_map.hpp"

namespace bowshock {
namespace {

std::vector<Point> own_points(const Mesh& mesh, const std::vector<bool>& is_wall) {
  const int count = mesh.dim == 2 ? 9 : 3;
  std::vector<double> coordinates(count);
  for (int i = 0; i < count; ++i) coordinates[i] = (2.0 * i + 1.0) / count - 1.0;
  std::vector<Point> points;
  for (int side = 0; side < mesh.sides_per_element(); ++side) {
    const ElementMap on_side(mesh, side_grid(side, coordinates));
    for (int element = 0; element < mesh.element_count(); ++element) {
      const int boundary = mesh.boundary(element, side);
      if (boundary == Mesh::no_boundary || !is_wall[boundary]) continue;
      for (const MapPoint& point : on_side(element)) points.push_back(point.position);
    }
  }
  return points;
}

}  // namespace

WallDistance::WallDistance(const Mesh& mesh, const std::vector<bool>& is_wall, MPI_Comm comm) {
  const std::vector<Point> own = own_points(mesh, is_wall);
  const RankShares shares(3 * static_cast<std::ptrdiff_t>(own.size()), comm);
  points_.resize(shares.total() / 3);
  shares.gather(own.data(), points_.data(), MPI_DOUBLE);
  tree_ = BoxTree(points_.size(), [&](std::size_t i) {
    return BoundingBox{points_[i], points_[i]};
  });
}

double WallDistance::operator()(const Point& point, double limit) const {
  tree_.search(point, limit,
               [&](std::size_t i) { limit = std::min(limit, norm(point - points_[i])); });
  return limit;
}

}  // namespace bowshock
