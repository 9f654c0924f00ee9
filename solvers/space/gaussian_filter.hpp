#pragma once

#include <vector>

#include "core/basis/symmetric_tensor.hpp"
#include "solvers/space/vertex_average.hpp"

namespace bowshock {

/// Blurs values at corners with a Gaussian whose width is measured in a tensor of lengths, however
/// the cells are cut. It solves the heat equation on the vertices, by multilinear finite elements
/// and a Chebyshev series in time. Boundaries act as mirrors. Collective.
class GaussianFilter {
 public:
  /// `lengths` is (element, corner). `space` and `average` must outlive the filter.
  GaussianFilter(const DeviceGrid& space, VertexAverage& average,
                 const std::vector<SymmetricTensor>& lengths);

  /// `width` is the standard deviation. The values need not be continuous, but the result is.
  void operator()(double width, const Field& corners);

 private:
  const Grid& grid_;
  VertexAverage& average_;
  /// No mode of the heat equation decays faster.
  double fastest_rate_ = 0.0;
  /// Their vertex average is one less twice the operator over `fastest_rate_`.
  Field matrices_;
  /// Each corner's mass over the mean of those at its vertex.
  Field shares_;
  Field last_term_;
  Field other_term_;
};

}  // namespace bowshock
