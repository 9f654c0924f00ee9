#include "mesh/parallel/route.hpp"

#include <array>
#include <numeric>
#include <string>

#include "core/collective.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  return offsets;
}

std::vector<int> counts_of(const std::vector<int>& offsets) {
  std::vector<int> counts(offsets.size() - 1);
  for (std::size_t r = 0; r < counts.size(); ++r) counts[r] = offsets[r + 1] - offsets[r];
  return counts;
}

template <class T>
int interval_of(const std::vector<T>& offsets, T item) {
  return int(std::upper_bound(offsets.begin(), offsets.end(), item) - offsets.begin()) - 1;
}

}  // namespace

Route::Route(const std::vector<int>& destinations, MPI_Comm comm) : comm_(comm) {
  std::vector<int> sent(size_of(comm), 0);
  std::vector<int> received(sent.size());
  for (const int rank : destinations) ++sent[rank];
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, comm);
  outgoing_ = offsets_of(sent);
  incoming_ = offsets_of(received);

  std::vector<int> next = outgoing_;
  slots_.reserve(destinations.size());
  for (const int rank : destinations) slots_.push_back(next[rank]++);
}

int Route::source(std::size_t index) const { return interval_of(incoming_, int(index)); }

void Route::exchange(const void* from, const std::vector<int>& from_offsets, void* to,
                     const std::vector<int>& to_offsets, std::size_t item_bytes) const {
  // Counting items, not bytes, keeps large messages within MPI's int.
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(int(item_bytes), MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Alltoallv(from, counts_of(from_offsets).data(), from_offsets.data(), item, to,
                counts_of(to_offsets).data(), to_offsets.data(), item, comm_);
  MPI_Type_free(&item);
}

BlockLayout::BlockLayout(GlobalIndex local_count, MPI_Comm comm)
    : comm_(comm), offsets_(size_of(comm) + 1, 0) {
  MPI_Allgather(&local_count, 1, MPI_INT64_T, &offsets_[1], 1, MPI_INT64_T, comm);
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  first_ = offsets_[rank_of(comm)];
}

int BlockLayout::owner(GlobalIndex item) const { return interval_of(offsets_, item); }

Route route_to_vertex_keepers(const std::vector<GlobalIndex>& vertices, MPI_Comm comm) {
  const int size = size_of(comm);
  std::vector<int> keepers;
  keepers.reserve(vertices.size());
  for (const GlobalIndex vertex : vertices) keepers.push_back(int(mix_bits(vertex) % size));
  return {keepers, comm};
}

Mesh send_elements(const Mesh& mesh, const Route& route) {
  Mesh received;
  received.dim = mesh.dim;
  received.degree = mesh.degree;
  received.boundary_names = mesh.boundary_names;
  received.nodes = route.send(mesh.nodes, mesh.nodes_per_element());
  received.corners = route.send(mesh.corners, mesh.corners_per_element());
  received.side_boundaries = route.send(mesh.side_boundaries, mesh.sides_per_element());
  return received;
}

Mesh gather(const Mesh& own, const std::vector<GlobalIndex>& ids, MPI_Comm comm) {
  const Route route(std::vector<int>(ids.size(), 0), comm);
  const Mesh arrived = send_elements(own, route);
  Mesh whole = arrived;
  std::ptrdiff_t from = 0;
  for (const GlobalIndex id : route.send(ids)) {
    const auto place = [&](const auto& rows, auto& ordered, int width) {
      std::copy_n(rows.begin() + from * width, width, ordered.begin() + id * width);
    };
    place(arrived.nodes, whole.nodes, own.nodes_per_element());
    place(arrived.corners, whole.corners, own.corners_per_element());
    place(arrived.side_boundaries, whole.side_boundaries, own.sides_per_element());
    ++from;
  }
  return whole;
}

Mesh scatter(Mesh whole, MPI_Comm comm) {
  const int size = size_of(comm);
  if (size == 1) return whole;
  if (rank_of(comm) != 0) whole = Mesh();

  std::array<int, 3> header{whole.dim, whole.degree, int(whole.boundary_names.size())};
  MPI_Bcast(header.data(), 3, MPI_INT, 0, comm);
  whole.dim = header[0];
  whole.degree = header[1];
  whole.boundary_names.resize(header[2]);
  for (std::string& name : whole.boundary_names) {
    int length = int(name.size());
    MPI_Bcast(&length, 1, MPI_INT, 0, comm);
    name.resize(length);
    MPI_Bcast(name.data(), length, MPI_CHAR, 0, comm);
  }

  std::vector<int> destinations;
  for (int rank = 0; rank < size; ++rank) {
    destinations.resize(share_start(whole.element_count(), rank + 1, size), rank);
  }
  return send_elements(whole, Route(destinations, comm));
}

}  // namespace bowshock
