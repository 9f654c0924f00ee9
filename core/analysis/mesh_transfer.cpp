#include "core/analysis/mesh_transfer.hpp"

#include "core/analysis/point_locator.hpp"
#include "core/analysis/sampler.hpp"
#include "core/collective.hpp"
#include "mesh/parallel/route.hpp"

namespace bowshock {
namespace {

std::vector<BoundingBox> boxes_of_ranks(const Mesh& mesh, MPI_Comm comm) {
  BoundingBox own;
  for (const Point& node : mesh.nodes) own.include(node);
  std::vector<BoundingBox> boxes(size_of(comm));
  MPI_Allgather(&own, sizeof(own), MPI_BYTE, boxes.data(), sizeof(own), MPI_BYTE, comm);
  return boxes;
}

/// Those that reach into `box`, or else the nearest, so that a rank outside them all gets some too.
std::vector<int> elements_for(const BoundingBox& box, const std::vector<BoundingBox>& elements) {
  std::vector<int> chosen;
  if (box.is_empty() || elements.empty()) return chosen;
  int nearest = 0;
  for (int e = 0; e < static_cast<int>(elements.size()); ++e) {
    if (!box.overlap(elements[e]).is_empty()) chosen.push_back(e);
    if (box.distance_to(elements[e].center()) < box.distance_to(elements[nearest].center()))
      nearest = e;
  }
  return chosen.empty() ? std::vector{nearest} : chosen;
}

}  // namespace

double shared_extent(const Mesh& first, const Mesh& second, MPI_Comm comm) {
  BoundingBox both = mesh_box(first, comm);
  const BoundingBox other = mesh_box(second, comm);
  const BoundingBox shared = both.overlap(other);
  if (shared.is_empty()) return 0.0;
  both.include(other.lower);
  both.include(other.upper);
  double share = 1.0;
  for (int d = 0; d < first.dim; ++d) share *= shared.extent()[d] / both.extent()[d];
  return share;
}

Solution transfer(const Mesh& from, const Solution& solution, const Mesh& to,
                  const std::optional<GasSettings>& gas, MPI_Comm comm) {
  const std::size_t nodes = from.nodes_per_element();
  const std::size_t unknowns =
      std::size_t(solution.variables) * power(solution.order + 1, from.dim);
  std::vector<BoundingBox> elements(from.element_count());
  for (std::size_t e = 0; e < elements.size(); ++e)
    elements[e] = wide_element_box(from, static_cast<int>(e));

  Mesh near{from.dim, from.degree, {}, {}, {}, {}};
  Solution known{solution.order, solution.variables, {}, {}};
  std::vector<int> destinations;
  int rank = 0;
  for (const BoundingBox& box : boxes_of_ranks(to, comm)) {
    for (const int element : elements_for(box, elements)) {
      destinations.push_back(rank);
      std::copy_n(from.element_nodes(element), nodes, std::back_inserter(near.nodes));
      std::copy_n(&solution.values[element * unknowns], unknowns, std::back_inserter(known.values));
    }
    ++rank;
  }
  const Route route(destinations, comm);
  near.nodes = route.send(near.nodes, nodes);
  near.corners.resize(route.received_count() * near.corners_per_element());
  known.values = route.send(known.values, unknowns);

  const PointLocator locator(near);
  const ElementValues polynomials(known, from.dim, gas);
  Location last;
  return interpolate(to, solution.order, solution.variables, [&](const Point& position) {
    last = locator.nearest(position, last);
    return polynomials.at(last.element, last.coordinates);
  });
}

}  // namespace bowshock
