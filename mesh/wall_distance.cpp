#include "mesh/wall_distance.hpp"

#include <algorithm>

#include "core/analysis/bounding_box.hpp"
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
  directions_.resize(points_.size());
  sort(0, points_.size());
}

void WallDistance::sort(std::size_t first, std::size_t last) {
  if (last - first < 2) return;
  BoundingBox box;
  for (std::size_t i = first; i < last; ++i) box.include(points_[i]);
  const Point extent = box.extent();
  const auto d = std::max_element(extent.begin(), extent.end()) - extent.begin();
  const std::size_t middle = (first + last) / 2;
  std::nth_element(points_.data() + first, points_.data() + middle, points_.data() + last,
                   [d](const Point& a, const Point& b) { return a[d] < b[d]; });
  directions_[middle] = static_cast<char>(d);
  sort(first, middle);
  sort(middle + 1, last);
}

void WallDistance::search(std::size_t first, std::size_t last, const Point& point,
                          double& nearest) const {
  if (first == last) return;
  const std::size_t middle = (first + last) / 2;
  const Point offset = point - points_[middle];
  nearest = std::min(nearest, norm(offset));
  const double beyond = offset[directions_[middle]];
  for (const bool is_upper : {beyond > 0.0, !(beyond > 0.0)}) {
    search(is_upper ? middle + 1 : first, is_upper ? last : middle, point, nearest);
    if (std::abs(beyond) >= nearest) return;
  }
}

double WallDistance::operator()(const Point& point, double limit) const {
  search(0, points_.size(), point, limit);
  return limit;
}

}  // namespace bowshock
