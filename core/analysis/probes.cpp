#include "core/analysis/probes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/collective.hpp"

namespace bowshock {
namespace {

struct Candidate {
  Location location;
  GlobalIndex global_id = std::numeric_limits<GlobalIndex>::max();

  bool operator<(const Candidate& other) const {
    return std::pair(location.distance, global_id) <
           std::pair(other.location.distance, other.global_id);
  }
};

}  // namespace

Probes::Probes(const MeshPart& part, const std::vector<Point>& points, MPI_Comm comm)
    : dim_(part.mesh.dim), comm_(comm) {
  if (points.empty()) return;
  std::vector<Candidate> best(points.size());
  const PointLocator locator(part.mesh);
  for (std::size_t p = 0; p < points.size(); ++p) {
    locator.for_candidates(points[p], [&](const Location& found) {
      if (found.distance <= 1e-3 * norm(element_box(part.mesh, found.element).extent()))
        best[p] = std::min(best[p], {found, part.global_ids[found.element]});
    });
  }

  // The nearest candidate of all ranks wins, and among equals the first in the mesh.
  const int count = static_cast<int>(points.size());
  std::vector<double> distances(count);
  for (int p = 0; p < count; ++p) distances[p] = best[p].location.distance;
  MPI_Allreduce(MPI_IN_PLACE, distances.data(), count, MPI_DOUBLE, MPI_MIN, comm);
  std::vector<GlobalIndex> winners(count, Candidate().global_id);
  for (int p = 0; p < count; ++p) {
    if (best[p].location.distance == distances[p]) winners[p] = best[p].global_id;
  }
  MPI_Allreduce(MPI_IN_PLACE, winners.data(), count, MPI_INT64_T, MPI_MIN, comm);

  for (std::size_t p = 0; p < points.size(); ++p) {
    inside_.push_back(distances[p] < Location().distance);
    if (inside_[p] && best[p].global_id == winners[p]) {
      owned_.emplace_back(p, best[p].location);
    }
  }
}

std::vector<Values> Probes::operator()(const Solution& solution,
                                       const std::optional<GasSettings>& gas) const {
  const std::size_t variables = solution.variables;
  std::vector<double> all(inside_.size() * variables, 0.0);
  const ElementValues polynomials(solution, dim_, gas);
  for (const auto& [point, location] : owned_) {
    const Values values = polynomials.at(location.element, location.coordinates);
    std::copy(values.begin(), values.end(), all.data() + point * variables);
  }
  global_sum(all, comm_);

  std::vector<Values> result(inside_.size());
  for (std::size_t p = 0; p < result.size(); ++p) {
    if (inside_[p]) result[p].assign(all.data() + p * variables, all.data() + (p + 1) * variables);
  }
  return result;
}

std::vector<Point> points_outside(const MeshPart& part, const std::vector<Point>& points,
                                  MPI_Comm comm) {
  const Probes probes(part, points, comm);
  std::vector<Point> outside;
  for (std::size_t p = 0; p < points.size(); ++p) {
    if (!probes.is_inside(p)) outside.push_back(points[p]);
  }
  return outside;
}

std::vector<Point> line_points(const Point& from, const Point& to, int count) {
  std::vector<Point> points(count, from);
  for (int i = 1; i < count; ++i) points[i] = from + (i / (count - 1.0)) * (to - from);
  return points;
}

}  // namespace bowshock
