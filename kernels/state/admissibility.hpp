#pragma once

#include "kernels/grid.hpp"

// Keeping a gas physical at the solution and flux points. Results have one entry an element.

namespace bowshock {

/// Scales each element towards its mean until density and pressure are at least `floor` times
/// the mean's (Zhang and Shu 2010). `faults` becomes 1 where the mean itself is inadmissible or not
/// a number, and else stays, so that one look serves several calls.
void limit_to_positive(const Grid& grid, double floor, double* field, double* faults);

/// The size of `update`, in multiples of what one step may do to `field`.
void measure_update(const Grid& grid, const double* field, const double* update, double* sizes);

}  // namespace bowshock
