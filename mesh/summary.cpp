#include "mesh/summary.hpp"

#include <limits>

#include "core/collective.hpp"
#include "mesh/sides.hpp"
#include "mesh/validity.hpp"

namespace bowshock {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void add_element(const Mesh& mesh, int element, MeshSummary& summary) {
  double thinnest = infinity;
  double thickest = 0.0;
  for (int side = 0; side < mesh.sides_per_element(); ++side) {
    const double height = thickness(mesh, element, direction_of(side));
    thinnest = std::min(thinnest, height);
    thickest = std::max(thickest, height);
    if (mesh.boundary(element, side) == Mesh::no_boundary) continue;
    BoundarySummary& boundary = summary.boundaries[mesh.boundary(element, side)];
    ++boundary.faces;
    boundary.thinnest = std::min(boundary.thinnest, height);
    boundary.thickest = std::max(boundary.thickest, height);
  }
  summary.largest_aspect_ratio = std::max(summary.largest_aspect_ratio, thickest / thinnest);
}

void combine(MeshSummary& summary, MPI_Comm comm) {
  const auto total = [&](GlobalIndex count) {
    return GlobalIndex(global_sum(double(count), comm));
  };
  summary.elements = total(summary.elements);
  for (int d = 0; d < 3; ++d) {
    summary.lower[d] = global_min(summary.lower[d], comm);
    summary.upper[d] = global_max(summary.upper[d], comm);
  }
  summary.largest_aspect_ratio = global_max(summary.largest_aspect_ratio, comm);
  for (BoundarySummary& boundary : summary.boundaries) {
    boundary = {total(boundary.faces), global_min(boundary.thinnest, comm),
                global_max(boundary.thickest, comm)};
  }

  struct {
    double ratio;
    int rank;
  } worst{summary.least_jacobian_ratio, rank_of(comm)};
  MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE_INT, MPI_MINLOC, comm);
  summary.least_jacobian_ratio = worst.ratio;
  MPI_Bcast(summary.weakest.data(), 3, MPI_DOUBLE, worst.rank, comm);
}

}  // namespace

MeshSummary summarize(const Mesh& slice, MPI_Comm comm) {
  MeshSummary summary;
  summary.elements = slice.element_count();
  summary.lower.fill(infinity);
  summary.upper.fill(-infinity);
  summary.least_jacobian_ratio = infinity;
  summary.boundaries.resize(slice.boundary_names.size(), {0, infinity, 0.0});

  for (const Point& node : slice.nodes) enclose(node, summary.lower, summary.upper);
  const JacobianSampler sample(slice);
  for (int e = 0; e < slice.element_count(); ++e) {
    add_element(slice, e, summary);
    const JacobianRange range = sample(e);
    if (range.ratio() >= summary.least_jacobian_ratio) continue;
    summary.least_jacobian_ratio = range.ratio();
    summary.weakest = range.weakest;
  }
  combine(summary, comm);
  return summary;
}

}  // namespace bowshock
