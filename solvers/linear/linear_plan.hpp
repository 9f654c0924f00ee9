#pragma once

#include "solvers/space/problem.hpp"

namespace bowshock {

/// Of GMRES, where memory is scarce.
constexpr int short_restart = 30;

/// The linear settings with every automatic choice made.
struct LinearPlan {
  Preconditioner preconditioner = Preconditioner::block_jacobi;
  bool compact = false;
  /// Automatic: once the smoother alone has grown slow.
  Toggle coarse_correction = Toggle::off;
  int restart = 40;
  bool flexible = false;
  bool starts_with_two_levels = false;
  Factorization factorization = Factorization::automatic;
  int max_iterations = 200;
  /// Compact blocks may give way to ones of single precision, for which there is room.
  bool may_widen = false;
  /// The ranks' block ILUs overlap once the coarse level is on, and there is room for that.
  bool may_overlap = false;
};

/// Over all ranks. Collective.
double linear_solver_bytes(const PosedProblem& problem, int order, const LinearPlan& plan);

/// The fastest plan that needs no more than `room` bytes, or else the lightest. Collective.
LinearPlan plan_linear_solver(const PosedProblem& problem, const Settings& settings, int order,
                              double room);

}  // namespace bowshock
