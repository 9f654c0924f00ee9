#pragma once

#include <memory>

#include "solvers/run.hpp"
#include "solvers/time/time_stepper.hpp"

namespace bowshock {

/// Backward Euler, BDF2 or ESDIRK3, as the case says. With `controlled`, ESDIRK3 rejects a step
/// whose estimated error is too large.
std::unique_ptr<TimeStepper> make_implicit_stepper(Run& run, bool controlled);

}  // namespace bowshock
