#pragma once

#include <functional>

#include "core/results.hpp"
#include "solvers/space/device_grid.hpp"

// Between the host's SI values and the device's scaled, tiled fields. The lanes that fill up the
// last tile get copies of the last element, so that kernels compute nothing harmful in them.

namespace bowshock {

/// Collective; `values_at` may throw InputError.
void fill_field(const DeviceGrid& space, const Field& field,
                const std::function<std::vector<double>(const Point&)>& values_at);

/// `solution` may have any order; a higher one is projected.
void import_solution(const DeviceGrid& space, const Solution& solution, const Field& field);

Solution export_solution(const DeviceGrid& space, const Field& field);

}  // namespace bowshock
