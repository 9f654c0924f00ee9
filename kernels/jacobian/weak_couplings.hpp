#pragma once

#include <cmath>

#include "kernels/jacobian/factors.hpp"
#include "kernels/launch.hpp"

// Finds the columns of the couplings that a factorisation can do without. Where convection
// outweighs diffusion, a neighbour's slopes hardly matter, and in supersonic gas nothing from
// downstream does.
//
// A coupling is held against the stronger of the two across the same direction. Against the block,
// all would look weak along a thin cell, though they rule what its line leaves to do. Only entries
// from a variable to itself count, since they alone have the same units.

namespace bowshock {

class WeakCouplings {
 public:
  BOWSHOCK_INLINE WeakCouplings(const Grid& grid, const BlockFactors& factors,
                                const BlockBatch& batch, int element)
      : grid_(grid), factors_(factors), batch_(batch), element_(element), shape_(grid.shape) {}

  /// Sets the widths of the two sides across a direction.
  BOWSHOCK_INLINE void drop(int direction) const {
    const int values = grid_.shape.face_points() * grid_.shape.variables;
    const bool may_drop = factors_.weak_share > 0.0F;
    const auto by_values = tabulate<2>([&](int end) {
      return may_drop ? strength(2 * direction + end, 0, grid_.line->trace[end]) : 0.0F;
    });
    const float least = factors_.weak_share * fmaxf(by_values[0], by_values[1]);
    for (int end = 0; end < 2; ++end) {
      const int side = 2 * direction + end;
      int width = factors_.pattern.has(element_, side) ? shape_.rank : 0;
      if (width > values && may_drop &&
          strength(side, values, grid_.line->trace_slope[end]) < least)
        width = values;
      if (width == values && (end == 0 ? by_values[0] : by_values[1]) < least) width = 0;
      factors_.widths[Offset{element_} * grid_.shape.sides() + side] = width;
    }
  }

 private:
  /// How much the points beside a side answer to the traces from column `first` on, whose
  /// `weights` make them of the neighbour's unknowns.
  [[nodiscard]] BOWSHOCK_INLINE float strength(int side, int first,
                                               const LineOperators::Row& weights) const {
    if (!factors_.pattern.has(element_, side)) return 0.0F;
    const int n = grid_.shape.n;
    const int variables = grid_.shape.variables;
    const int face_points = grid_.shape.face_points();
    const int stride = power(n, direction_of(side));
    const float* columns =
        batch_.matrices_of(shape_, element_) +
        Offset{batch_.pattern.coupling_column(shape_, element_, side) + first} * shape_.size;
    float sum = 0.0F;
    for (int ours = 0; ours < face_points; ++ours) {
      const int point = line_start(ours, stride, n) + end_of(side) * (n - 1) * stride;
      const float* rows = columns + point * variables;
      for (int theirs = 0; theirs < face_points; ++theirs, rows += variables * shape_.size) {
        float trace = 0.0F;
        for (int v = 0; v < variables; ++v) trace += fabsf(rows[v * (shape_.size + 1)]);
        sum += trace;
      }
    }
    double gain = 0.0;
    for (int k = 0; k < n; ++k) gain += fabs(weights[k]);
    return static_cast<float>(gain) * sum;
  }

  const Grid& grid_;
  const BlockFactors& factors_;
  const BlockBatch& batch_;
  int element_;
  BlockShape shape_;
};

}  // namespace bowshock
