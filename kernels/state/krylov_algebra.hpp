#pragma once

#include <vector>

#include "core/discrete/shape.hpp"

// One vector against many, each read once. `size` is a multiple of the number of lanes.

namespace bowshock {

/// This rank's share of each column's scalar product with `x`. The host waits for them.
void dot_with_columns(Offset size, const std::vector<const double*>& columns, const double* x,
                      double* products);

/// y = keep * y + the columns times `factors`. With `keep` zero, y is not read. If `square` is not
/// null, the host waits there for this rank's share of the new y's product with itself.
void add_columns(Offset size, const std::vector<const double*>& columns, const double* factors,
                 double keep, double* y, double* square = nullptr);

}  // namespace bowshock
