#pragma once

#include <vector>

#include "core/discrete/shape.hpp"

// One vector against many, each read once. `size` is a multiple of the number of lanes.

namespace bowshock {

/// This rank's share of each column's scalar product with `x`.
void dot_with_columns(Offset size, const std::vector<const double*>& columns, const double* x,
                      double* products);

/// y = keep * y + the columns times `factors`. With `keep` zero, y is not read.
void add_columns(Offset size, const std::vector<const double*>& columns, const double* factors,
                 double keep, double* y);

}  // namespace bowshock
