#pragma once

#include <vector>

#include "core/discrete/neighborhood.hpp"
#include "kernels/device.hpp"

namespace bowshock {

/// Swaps items of `width` numbers, `stride` apart, with the neighbouring ranks.
class Halo {
 public:
  /// Item i is read at `sources[i]`, and the neighbour's arrives at `targets[i]`.
  Halo(const Neighborhood& neighborhood, const std::vector<int>& sources,
       const std::vector<int>& targets, int width, int stride);

  void start(const double* from);
  void finish(double* to);

 private:
  Neighborhood neighborhood_;
  int width_;
  int stride_;
  DeviceArray<int> sources_;
  DeviceArray<int> targets_;
  /// Messages lie in pinned memory of the host when MPI cannot read the device.
  bool staged_;
  std::size_t count_;
  Field outgoing_;
  Field incoming_;
  PinnedArray staged_outgoing_;
  PinnedArray staged_incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace bowshock
