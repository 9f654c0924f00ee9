#pragma once

#include <vector>

#include "core/discrete/shape.hpp"
#include "kernels/device.hpp"

// Moving numbers through index lists: halo buffers and vertex sums.

namespace bowshock {

/// buffer[item * width + k] = from[places[item] + k * stride]
void pack_items(const DeviceArray<int>& places, int width, int stride, const double* from,
                double* buffer);
void unpack_items(const DeviceArray<int>& places, int width, int stride, const double* buffer,
                  double* to);

/// For each of a number of sums, the places of its terms.
struct SumTable {
  DeviceArray<int> offsets;
  DeviceArray<int> places;

  SumTable() = default;
  /// Term i lies at `term_places[i]` and belongs to sum `owners[i]`.
  SumTable(int count, const std::vector<int>& owners, const std::vector<int>& term_places);

  /// Sets each sum, or adds to it.
  void sum(const double* terms, bool add, double* sums) const;
  /// The same where terms and sums are items of `width` numbers.
  void sum_items(const float* terms, int width, float* sums) const;
  /// The reverse: each term moves the fraction `share` of the way to its sum times its weight.
  void spread(const double* sums, const double* weights, double share, double* terms) const;
  /// Both at once: spreads the sums of `from`, which may be `terms`.
  void level(const double* from, const double* weights, double share, double* terms) const;
};

}  // namespace bowshock
