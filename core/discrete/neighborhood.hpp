#pragma once

#include <mpi.h>

#include <vector>

namespace bowshock {

/// The ranks with which we swap items, an equal number each way. The items for `ranks[i]` are those
/// from `offsets[i]` up to `offsets[i + 1]`, in the outgoing and the incoming buffer alike.
struct Neighborhood {
  MPI_Comm comm = MPI_COMM_NULL;
  std::vector<int> ranks;
  std::vector<int> offsets{0};

  [[nodiscard]] int items() const { return offsets.back(); }

  /// Adds an item for `rank`; ranks must come in ascending order.
  void add_item(int rank);
  /// Starts swapping items of `width` doubles. `requests` must have two entries for each rank.
  void start(const double* outgoing, double* incoming, int width,
             std::vector<MPI_Request>& requests) const;
  [[nodiscard]] std::vector<double> swap(const std::vector<double>& outgoing, int width) const;
};

}  // namespace bowshock
