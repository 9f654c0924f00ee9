#pragma once

#include <memory>

#include "solvers/run.hpp"
#include "solvers/steady/relaxation.hpp"

namespace bowshock {

/// Moves the run's fitted shock before each step of `flow`. Its residual is that of both.
std::unique_ptr<Relaxation> with_moving_shock(Run& run, std::unique_ptr<Relaxation> flow);

/// A first guess of order 0 for a run with a fitted shock: the gas behind each piece of that, which
/// turns aside on its way to the wall.
Solution guess_shock_layer(const Run& run);

}  // namespace bowshock
