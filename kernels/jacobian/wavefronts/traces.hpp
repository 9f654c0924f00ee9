#pragma once

#include "kernels/jacobian/blocks.hpp"

// The matrix that takes an element's unknowns to its traces on one side, an entry at a time.

namespace bowshock {

/// One of its rows.
class TraceRow {
 public:
  BOWSHOCK_INLINE TraceRow(const Grid& grid, int side, int trace) : n_(grid.shape.n) {
    const int variables = grid.shape.variables;
    const int face_points = grid.shape.face_points();
    const int item = trace / variables;
    const int stride = power(n_, direction_of(side));
    weights_ =
        (item < face_points ? grid.line->trace : grid.line->trace_slope)[end_of(side)].entries;
    first_ = line_start(item % face_points, stride, n_) * variables + trace % variables;
    step_ = stride * variables;
  }

  /// The trace of the unknowns, or of the Vectors of them, that value(index) gives.
  template <class Value>
  [[nodiscard]] BOWSHOCK_INLINE auto times(const Value& value) const {
    decltype(value(0)) sum{};
    BOWSHOCK_KEEP_ROLLED
    for (int k = 0; k < n_; ++k)
      sum = sum + static_cast<float>(weights_[k]) * value(first_ + k * step_);
    return sum;
  }

 private:
  int n_;
  const double* weights_;
  int first_;
  int step_;
};

/// Calls visit(trace, weight) for the entries of one of its columns.
template <class Visit>
BOWSHOCK_INLINE void for_traces_of(const Grid& grid, int side, int unknown, const Visit& visit) {
  const Shape& shape = grid.shape;
  const int point = unknown / shape.variables;
  const int stride = power(shape.n, direction_of(side));
  const int k = point / stride % shape.n;
  const int face_point = point % stride + point / (stride * shape.n) * stride;
  const int trace = face_point * shape.variables + unknown % shape.variables;
  const int values = shape.face_points() * shape.variables;
  visit(trace, static_cast<float>(grid.line->trace[end_of(side)][k]));
  if (BlockShape(shape).rank > values)
    visit(values + trace, static_cast<float>(grid.line->trace_slope[end_of(side)][k]));
}

}  // namespace bowshock
