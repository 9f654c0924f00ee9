#pragma once

#include "solvers/steady/memo.hpp"
#include "solvers/steady/starts.hpp"

namespace bowshock {

/// How a stage ended.
struct Ending {
  Status status;
  std::string reason = {};
  /// Nothing more may be tried.
  bool ends_solve = false;
  /// See Outcome.
  bool was_cut_short = false;
  double residual = 1.0;
};

/// Takes the run from its present state through one stage, or through what `memo` has left of it.
/// Collective.
Ending solve_stage(Run& run, const Stage& stage, Memo& memo);

/// What the residuals of a run at its present order are relative to. Collective.
double reference_residual(Run& run);
/// The root mean square in each element; the largest number there is, where it is not one.
/// Collective.
std::vector<double> relative_residuals(Run& run);

}  // namespace bowshock
