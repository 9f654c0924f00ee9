#pragma once

#include <functional>
#include <vector>

#include "mesh/geometry.hpp"

// Distributions of cells + 1 vertices. Each samples one curve whatever the count, so doubling the
// count splits every cell.

namespace bowshock {

/// Where an increasing function crosses zero; the nearer end if it does not.
double find_root(const std::function<double(double)>& increasing, double low, double high);

/// Cells that grow by a constant factor from 0 to 1, the first `share` of them covering `extent`.
std::vector<double> geometric_spacing(int cells, double share, double extent);

/// The same, with a first cell of about `slope` times the mean.
std::vector<double> geometric_spacing(int cells, double slope);

/// From 0 to 1: geometric growth from a first cell of about `slope` times the mean, which levels
/// off smoothly into a uniform spacing before half the cells are used. Uniform if `slope` >= 1.
std::vector<double> wall_layer_spacing(int cells, double slope);

/// Continues `vertices` from its last entry to `end`, with the spacing of `unit`.
void extend(std::vector<double>& vertices, double end, const std::vector<double>& unit);

}  // namespace bowshock
