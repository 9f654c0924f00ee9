#pragma once

#include "kernels/grid.hpp"

// Between a field and its means on the reference element, which are a field of order zero.

namespace bowshock {

void restrict_to_means(const Grid& grid, const double* field, double* means);
void prolong_means(const Grid& grid, const double* means, double* field);

}  // namespace bowshock
