#pragma once

#include "solvers/space/problem.hpp"

namespace bowshock {

/// The linear settings with every automatic choice made.
struct LinearPlan {
  Preconditioner preconditioner = Preconditioner::block_jacobi;
  bool compact = false;
  bool coarse_correction = false;
  int restart = 40;
  bool flexible = true;
};

/// Collective.
LinearPlan plan_linear_solver(const PosedProblem& problem, int order);

}  // namespace bowshock
