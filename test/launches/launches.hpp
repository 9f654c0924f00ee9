#pragma once

// Small kernels that only the tests launch. All pointers are to the device.

namespace bowshock::test {

/// Each tile numbers its entries 100 point + lane + tile in scratch, and writes them out with the
/// points reversed. `lane_numbers` counts from zero.
void reverse_points(int tiles, int points, const double* lane_numbers, double* result,
                    int* team_sizes);

/// Team i of one launch sets sums[i] to i plus what team i - 1 has set. `counters` start at zero.
void add_up_in_order(int count, unsigned* counters, double* sums);

}  // namespace bowshock::test
