#include "solvers/space/vertex_average.hpp"

#include "core/counting.hpp"

namespace bowshock {
namespace {

std::vector<int> shared_vertices(const MeshPart& part) {
  std::vector<int> vertices;
  for (const SharedVertices& shared : part.shared_vertices) {
    vertices.insert(vertices.end(), shared.vertices.begin(), shared.vertices.end());
  }
  return vertices;
}

Halo vertex_halo(const PosedProblem& problem) {
  Neighborhood neighborhood;
  neighborhood.comm = problem.comm;
  for (const SharedVertices& shared : problem.part.shared_vertices) {
    for (std::size_t i = 0; i < shared.vertices.size(); ++i) neighborhood.add_item(shared.rank);
  }
  return {neighborhood, shared_vertices(problem.part), counting(neighborhood.items()), 1, 1};
}

}  // namespace

VertexAverage::VertexAverage(const DeviceGrid& space) : halo_(vertex_halo(space.problem)) {
  const MeshPart& part = space.problem.part;
  const Shape& shape = space.grid.shape;
  std::vector<int> places;
  for (std::size_t i = 0; i < part.corner_vertices.size(); ++i)
    places.push_back(static_cast<int>(shape.tiled_corner(i)));
  own_terms_ = SumTable(part.vertex_count, part.corner_vertices, places);
  const std::vector<int> shared = shared_vertices(part);
  foreign_terms_ = SumTable(part.vertex_count, shared, counting(shared.size()));
  sums_ = Field("bowshock::vertices::sums", part.vertex_count);
  foreign_sums_ = Field("bowshock::vertices::foreign_sums", shared.size());

  const Field ones("bowshock::vertices::ones", space.grid.corner_count());
  fill(ones, 1.0);
  sum(ones.data());
  std::vector<double> weights = to_host(sums_);
  for (double& weight : weights) weight = 1.0 / weight;
  weights_ = to_device("bowshock::vertices::weights", weights);
}

void VertexAverage::sum(const double* corners) {
  own_terms_.sum(corners, false, sums_.data());
  if (foreign_sums_.size() == 0) return;
  halo_.start(sums_.data());
  halo_.finish(foreign_sums_.data());
  foreign_terms_.sum(foreign_sums_.data(), true, sums_.data());
}

void VertexAverage::operator()(const double* from, double* to, double share) {
  if (foreign_sums_.size() == 0) return own_terms_.level(from, weights_.data(), share, to);
  sum(from);
  own_terms_.spread(sums_.data(), weights_.data(), share, to);
}

}  // namespace bowshock
