#pragma once

#include <vector>

#include "solvers/run.hpp"

namespace bowshock {

/// One solve on the way to the steady state, which starts from the result of the one before.
struct Stage {
  int order = 0;
  /// The least scale of the artificial viscosity.
  double viscosity = 0.0;
  /// Any other stage only supplies a first guess, so it gets a loose goal and a share of the
  /// budget, and the solve goes on whether or not it converges.
  bool is_final = false;
};

/// The case's own scheme comes last, and is all that an unsteady run has.
std::vector<Stage> plan_stages(const Settings& settings);

/// Goes on from the run's present order.
Outcome solve_steady(Run& run);

}  // namespace bowshock
