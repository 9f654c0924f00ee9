#pragma once

#include "solvers/run.hpp"

namespace bowshock {

/// Goes on from the run's state if it `is_given` one, and else sets out by itself. When one start
/// fails it tries the next, and it ends with the state that came nearest.
Outcome solve_steady(Run& run, bool is_given);

}  // namespace bowshock
