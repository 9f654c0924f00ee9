#pragma once

#include <initializer_list>

#include "kernels/device.hpp"
#include "kernels/grid.hpp"

// Sums and norms of fields on one rank.

namespace bowshock {

struct Term {
  double factor;
  const double* values;
};

/// The sum of up to five terms, among which `result` may be.
void combine(const Field& result, std::initializer_list<Term> terms);

enum class Weight {
  /// Mass times the residual scale times the factor: what turns a change into a scaled residual.
  inertia,
  inverse_element_factor,
  /// One over the factor where that exceeds one.
  damping,
};

/// result = base + multiple * weight * change, with one of `factors` for each element. Elements
/// that only fill up a tile keep `base`, which counts as zero if it is null.
void add_weighted(const Grid& grid, const double* base, double multiple, Weight weight,
                  const double* factors, const double* change, double* result);

/// Multiplies the momentum in `values` by `factor`. `result` may be `values`.
void weigh_momentum(const Grid& grid, double factor, const double* values, double* result);

double sum_of_squares(const Field& values);
/// Not-a-number counts as infinite. Zero for no values.
double largest_magnitude(const Field& values);

}  // namespace bowshock
