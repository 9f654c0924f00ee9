#pragma once

#include "core/sparse/elimination.hpp"
#include "kernels/jacobian/coarse.hpp"
#include "solvers/linear/coarse/aggregates.hpp"

namespace bowshock {

/// A constant and, above P0, a linear function for each direction.
constexpr int coarse_mode_count(const Shape& shape) {
  const int linear = shape.dim + 1;
  return shape.n > 1 && linear * shape.variables <= compiled_block_sizes.back() ? linear : 1;
}

/// Owns CoarseModes that are orthonormal on each aggregate.
class CoarseSpace {
 public:
  /// Collective.
  CoarseSpace(const DeviceGrid& space, const Aggregates& aggregates);

  [[nodiscard]] const CoarseModes& modes() const { return modes_; }

 private:
  Field values_;
  DeviceArray<float> neighbor_traces_;
  Field point_weights_;
  Field element_weights_;
  DeviceArray<int> first_unknowns_;
  CoarseModes modes_;
};

}  // namespace bowshock
