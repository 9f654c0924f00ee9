#pragma once

#include "kernels/jacobian/factors.hpp"

// A CPU's block factorisation is compiled for each number of variables, and a GPU's is not.

namespace bowshock {

inline PerModel<decltype(factorize_blocks)> factorize_chains;
inline PerModel<decltype(solve_blocks)> solve_chains;

/// The kept columns of one element. Those of the forward sweep fill the chain's share from its
/// start, and the others from its end, so each sweep reads one unbroken stream.
struct PackedColumns {
  const BlockFactors& factors;
  const Shape& shape;
  int element;

  [[nodiscard]] int width(int side) const {
    return factors.widths[Offset{element} * shape.sides() + side];
  }
  [[nodiscard]] bool is_forward(int side) const { return factors.pattern.follows(element, side); }

  /// How many a sweep reads before it comes to a side. The forward one starts with the inverse.
  [[nodiscard]] int count_before(int side, bool forward) const {
    int count = forward ? factors.columns.rows : 0;
    for (int s = 0; s < side; ++s) count += is_forward(s) == forward ? width(s) : 0;
    return count;
  }
  [[nodiscard]] int count(bool forward) const { return count_before(shape.sides(), forward); }

  [[nodiscard]] Offset start(bool forward) const {
    const SweepColumns& starts = factors.sweep_columns[element];
    return forward ? starts.forward : starts.backward;
  }
  [[nodiscard]] Offset start_of(int side) const {
    return start(is_forward(side)) + count_before(side, is_forward(side));
  }
};

}  // namespace bowshock
