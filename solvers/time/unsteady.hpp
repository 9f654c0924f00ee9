#pragma once

#include "solvers/run.hpp"

namespace bowshock {

/// Marches from the run's time to the case's end time.
Outcome solve_unsteady(Run& run);

}  // namespace bowshock
