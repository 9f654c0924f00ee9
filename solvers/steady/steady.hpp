#pragma once

#include <vector>

#include "solvers/run.hpp"

namespace bowshock {

/// The orders that a run passes through, the case's own last.
std::vector<int> order_sequence(const Settings& settings);

/// Goes on from the run's present order.
Outcome solve_steady(Run& run);

}  // namespace bowshock
