#pragma once

#include "kernels/indexed.hpp"
#include "solvers/space/device_grid.hpp"
#include "solvers/space/halo.hpp"

namespace bowshock {

/// Makes values at element corners, (tile, corner, lane), equal wherever corners meet.
class VertexAverage {
 public:
  /// Collective, as is the call.
  explicit VertexAverage(const DeviceGrid& space);

  /// Moves `to` the fraction `share` of the way to the averages of `from`, which it may be.
  void operator()(const double* from, double* to, double share = 1.0);

 private:
  void sum(const double* corners);

  Halo halo_;
  SumTable own_terms_;
  SumTable foreign_terms_;
  Field sums_;
  Field foreign_sums_;
  Field weights_;
};

}  // namespace bowshock
