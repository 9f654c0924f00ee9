#pragma once

#include "kernels/grid.hpp"

namespace bowshock::bench {

/// What one rank's device can do, measured now.
struct Roofline {
  /// Reading eight long fields at once.
  double bytes_per_second = 0.0;
  double flops_per_second = 0.0;
  double single_flops_per_second = 0.0;
};

bool is_real_gpu();
Roofline measure_roofline();

/// The host BLAS's rate on square matrices of one size.
double dgemm_flops_per_second(int size);

/// For each solution point of a viscous gas, counted by running the pointwise code.
double residual_flops(const Grid& grid);

}  // namespace bowshock::bench
