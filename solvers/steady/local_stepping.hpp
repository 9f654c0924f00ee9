#pragma once

#include <memory>

#include "solvers/run.hpp"
#include "solvers/steady/relaxation.hpp"

namespace bowshock {

/// The case's explicit integrator, with each element taking its own largest stable step.
std::unique_ptr<Relaxation> make_local_stepping(Run& run);

}  // namespace bowshock
