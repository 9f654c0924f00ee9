#pragma once

#include "kernels/per_model.hpp"

namespace bowshock {

enum class TimeScale {
  /// One over the largest step that forward Euler's family can take, to within a factor near one.
  stability,
  /// One over the time that waves take to cross the spacing of the points.
  crossing,
};

/// One inverse time for each element. `speeds` is the shock sensor's output, or null.
inline PerModel<void(const Grid& grid, TimeScale scale, const double* field, const double* speeds,
                     double* inverse_times)>
    compute_inverse_times;

}  // namespace bowshock
