#pragma once

#include "kernels/grid.hpp"

// The kernels of LocalBoost. Every array has one entry an element.

namespace bowshock {

/// A boost is multiplied by `aim` over the update's size, within `cut` and `rise`. It stays between
/// one and `most`.
struct BoostRule {
  double aim;
  double cut;
  double rise;
  double most;
};

void adjust_boosts(const Grid& grid, const BoostRule& rule, const double* sizes, double* boosts);
/// Keeps each within `ratio` times its neighbours' on this rank.
void level_boosts(const Grid& grid, double ratio, const double* boosts, double* result);
void divide_by_boosts(const Grid& grid, const double* boosts, double* values);

}  // namespace bowshock
