#pragma once

#include <functional>
#include <vector>

#include "verify/exact/riemann.hpp"

namespace bowshock::verify {

/// The densities in `cells` equal cells of a tube with open ends, by second-order finite volumes
/// that share no code with the solver. It stands in where there is no exact solution.
std::vector<double> fine_tube_densities(double gamma, double length, int cells, double end_time,
                                        const std::function<TubeState(double)>& initial);

}  // namespace bowshock::verify
