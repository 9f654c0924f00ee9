#include "core/discrete/neighborhood.hpp"

namespace bowshock {

void Neighborhood::add_item(int rank) {
  if (ranks.empty() || ranks.back() != rank) {
    ranks.push_back(rank);
    offsets.push_back(offsets.back());
  }
  ++offsets.back();
}

void Neighborhood::start(const double* outgoing, double* incoming, int width,
                         std::vector<MPI_Request>& requests) const {
  // Every rank starts its swaps in the same order and messages do not overtake: one tag will do.
  constexpr int tag = 7;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    const std::size_t first = std::size_t(offsets[i]) * width;
    const int count = (offsets[i + 1] - offsets[i]) * width;
    MPI_Irecv(incoming + first, count, MPI_DOUBLE, ranks[i], tag, comm, &requests[2 * i]);
    MPI_Isend(outgoing + first, count, MPI_DOUBLE, ranks[i], tag, comm, &requests[2 * i + 1]);
  }
}

std::vector<double> Neighborhood::swap(const std::vector<double>& outgoing, int width) const {
  std::vector<double> incoming(outgoing.size());
  std::vector<MPI_Request> requests(2 * ranks.size());
  start(outgoing.data(), incoming.data(), width, requests);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

}  // namespace bowshock
