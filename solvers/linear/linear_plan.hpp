#pragma once

#include "solvers/space/problem.hpp"

namespace bowshock {

/// The linear settings with every automatic choice made.
struct LinearPlan {
  Preconditioner preconditioner = Preconditioner::block_jacobi;
  bool compact = false;
  /// Automatic: once the smoother alone has grown slow.
  Toggle coarse_correction = Toggle::off;
  int restart = 40;
  bool flexible = false;
};

/// Over all ranks. Collective.
double linear_solver_bytes(const PosedProblem& problem, int order, const LinearPlan& plan);

/// The fastest plan that needs no more than `room` bytes, or else the lightest. Collective.
LinearPlan plan_linear_solver(const PosedProblem& problem, int order, double room);

}  // namespace bowshock
