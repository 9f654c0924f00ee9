#include "mesh/distribute.hpp"

#include <map>
#include <unordered_map>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/parallel/local_order.hpp"

namespace bowshock {
namespace {

/// Where an element lives after partitioning.
struct Address {
  int rank = -1;
  int element = -1;
};

/// `vertex` is also held by `rank`.
struct Sharing {
  GlobalIndex vertex;
  GlobalIndex rank;

  bool operator<(const Sharing& other) const {
    return vertex != other.vertex ? vertex < other.vertex : rank < other.rank;
  }
};

/// Puts rows of equal width into `order`.
template <class T>
void permute(std::vector<T>& rows, const std::vector<int>& order) {
  if (order.empty()) return;
  const std::size_t width = rows.size() / order.size();
  std::vector<T> permuted(rows.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    std::copy_n(&rows[order[i] * width], width, &permuted[i * width]);
  }
  rows = std::move(permuted);
}

/// Each vertex's keeper learns who holds it, and tells each holder of the others.
std::vector<Sharing> find_sharings(const std::vector<GlobalIndex>& held, MPI_Comm comm) {
  const Route route = route_to_vertex_keepers(held, comm);
  std::vector<Sharing> holders;
  holders.reserve(route.received_count());
  for (const GlobalIndex vertex : route.send(held)) {
    holders.push_back({vertex, route.source(holders.size())});
  }
  std::sort(holders.begin(), holders.end());

  std::vector<Sharing> sharings;
  std::vector<int> destinations;
  for (std::size_t begin = 0, end = 0; begin < holders.size(); begin = end) {
    while (end < holders.size() && holders[end].vertex == holders[begin].vertex) ++end;
    for (std::size_t told = begin; told < end; ++told) {
      for (std::size_t other = begin; other < end; ++other) {
        if (other == told) continue;
        sharings.push_back(holders[other]);
        destinations.push_back(int(holders[told].rank));
      }
    }
  }
  sharings = Route(destinations, comm).send(sharings);
  std::sort(sharings.begin(), sharings.end());
  return sharings;
}

void number_vertices(const std::vector<GlobalIndex>& corners, MeshPart& part, MPI_Comm comm) {
  std::unordered_map<GlobalIndex, int> local;
  std::vector<GlobalIndex> held;
  part.corner_vertices.reserve(corners.size());
  for (const GlobalIndex vertex : corners) {
    const auto [entry, is_new] = local.try_emplace(vertex, int(held.size()));
    if (is_new) held.push_back(vertex);
    part.corner_vertices.push_back(entry->second);
  }
  part.vertex_count = int(held.size());

  std::map<int, std::vector<int>> by_rank;
  for (const Sharing& sharing : find_sharings(held, comm)) {
    by_rank[int(sharing.rank)].push_back(local.at(sharing.vertex));
  }
  for (auto& [rank, vertices] : by_rank) {
    part.shared_vertices.push_back({rank, std::move(vertices)});
  }
}

}  // namespace

MeshPart distribute(const Mesh& slice, const std::vector<PeriodicPair>& periodic, MPI_Comm comm) {
  const BlockLayout elements(slice.element_count(), comm);
  if (elements.total() == 0) throw InputError("the mesh has no elements");

  // Connect and partition the elements where they lie.
  std::vector<Neighbor> neighbors = match_sides(slice, elements);
  std::vector<GlobalIndex> vertices = match_periodic_sides(slice, elements, periodic, neighbors);
  const Lines lines = find_lines(slice, elements, neighbors);
  const Route route(partition_lines(lines, elements, neighbors), comm);

  // Move them to their owners.
  MeshPart part;
  part.global_element_count = elements.total();
  part.global_ids.reserve(slice.element_count());
  for (int e = 0; e < slice.element_count(); ++e) part.global_ids.push_back(elements.first() + e);
  part.global_ids = route.send(part.global_ids);
  part.mesh = send_elements(slice, route);
  neighbors = route.send(neighbors, slice.sides_per_element());
  vertices = route.send(vertices, slice.corners_per_element());

  LocalOrder order =
      order_elements(part.mesh, part.global_ids, route.send(lines.places), neighbors);
  permute(part.mesh.nodes, order.elements);
  permute(part.mesh.corners, order.elements);
  permute(part.mesh.side_boundaries, order.elements);
  permute(part.global_ids, order.elements);
  permute(neighbors, order.elements);
  permute(vertices, order.elements);
  part.line_offsets = std::move(order.line_offsets);

  // The slices serve as a directory of the new addresses.
  std::vector<Address> addresses(order.elements.size());
  const int rank = rank_of(comm);
  for (int e = 0; e < int(addresses.size()); ++e) addresses[order.elements[e]] = {rank, e};
  addresses = elements.fetch(elements_of(neighbors), route.reply(addresses));
  part.links.reserve(neighbors.size());
  for (std::size_t i = 0; i < neighbors.size(); ++i) {
    part.links.push_back(
        {addresses[i].rank, addresses[i].element, neighbors[i].side, neighbors[i].orientation});
  }

  number_vertices(vertices, part, comm);
  return part;
}

}  // namespace bowshock
