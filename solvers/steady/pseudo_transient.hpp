#pragma once

#include <memory>

#include "solvers/run.hpp"
#include "solvers/steady/memo.hpp"
#include "solvers/steady/relaxation.hpp"

namespace bowshock {

/// Newton's method, held back by a backward-Euler term with local time steps.
std::unique_ptr<Relaxation> make_pseudo_transient(Run& run, bool is_blurred, Memo& memo);

}  // namespace bowshock
