#include "core/analysis/probes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/analysis/bounding_box.hpp"
#include "core/collective.hpp"

namespace bowshock {
namespace {

constexpr double nowhere = std::numeric_limits<double>::max();

/// The point of an element that stands for a target.
struct Candidate {
  /// Zero when the target is inside to within round-off.
  double distance = nowhere;
  GlobalIndex global_id = std::numeric_limits<GlobalIndex>::max();
  int element = -1;
  Point coordinates{};

  bool operator<(const Candidate& other) const {
    return distance != other.distance ? distance < other.distance : global_id < other.global_id;
  }
};

/// Inverts the element's map by Newton's method, kept within the element.
Candidate approach(const MeshPart& part, int element, const Point& target, double size) {
  constexpr int max_steps = 30;
  Point coordinates{};
  Point miss{};
  for (int step = 0; step < max_steps; ++step) {
    const MapPoint at = ElementMap(part.mesh, grid_of(coordinates))(element).front();
    miss = target - at.position;
    Point next = coordinates;
    for (int d = 0; d < part.mesh.dim; ++d) {
      next[d] = std::clamp(next[d] + dot(at.area_vector(d), miss) / at.determinant(), -1.0, 1.0);
    }
    if (!(norm(next - coordinates) > 1e-12)) break;
    coordinates = next;
  }
  const double distance = norm(miss);
  if (!(distance <= 1e-3 * size)) return {};
  const double round_off = 1e-11 * size + 1e-14 * norm(target);
  return {distance <= round_off ? 0.0 : distance, part.global_ids[element], element, coordinates};
}

}  // namespace

Probes::Probes(const MeshPart& part, const std::vector<Point>& points, MPI_Comm comm)
    : mesh_(part.mesh), comm_(comm) {
  if (points.empty()) return;
  std::vector<Candidate> best(points.size());
  for (int element = 0; element < mesh_.element_count(); ++element) {
    const BoundingBox box = element_box(mesh_, element);
    const double size = norm(box.extent());
    for (std::size_t p = 0; p < points.size(); ++p) {
      if (!box.contains(points[p], 0.1 * size)) continue;
      best[p] = std::min(best[p], approach(part, element, points[p], size));
    }
  }

  // The nearest candidate of all ranks wins, and among equals the first in the mesh.
  const int count = static_cast<int>(points.size());
  std::vector<double> distances(count);
  for (int p = 0; p < count; ++p) distances[p] = best[p].distance;
  MPI_Allreduce(MPI_IN_PLACE, distances.data(), count, MPI_DOUBLE, MPI_MIN, comm);
  std::vector<GlobalIndex> winners(count, Candidate().global_id);
  for (int p = 0; p < count; ++p) {
    if (best[p].distance == distances[p]) winners[p] = best[p].global_id;
  }
  MPI_Allreduce(MPI_IN_PLACE, winners.data(), count, MPI_INT64_T, MPI_MIN, comm);

  for (std::size_t p = 0; p < points.size(); ++p) {
    inside_.push_back(distances[p] < nowhere);
    if (inside_[p] && best[p].global_id == winners[p]) {
      owned_.push_back({p, best[p].element, best[p].coordinates});
    }
  }
}

std::vector<Values> Probes::operator()(const Solution& solution) const {
  const std::size_t variables = solution.variables;
  std::vector<double> all(inside_.size() * variables, 0.0);
  for (const Location& at : owned_) {
    const Values values = Sampler(mesh_, solution, grid_of(at.coordinates))(at.element)[0].values;
    std::copy(values.begin(), values.end(), all.data() + at.point * variables);
  }
  global_sum(all, comm_);

  std::vector<Values> result(inside_.size());
  for (std::size_t p = 0; p < result.size(); ++p) {
    if (inside_[p]) result[p].assign(all.data() + p * variables, all.data() + (p + 1) * variables);
  }
  return result;
}

std::vector<Point> line_points(const Point& from, const Point& to, int count) {
  std::vector<Point> points(count, from);
  for (int i = 1; i < count; ++i) points[i] = from + (i / (count - 1.0)) * (to - from);
  return points;
}

}  // namespace bowshock
