#include "solvers/linear/newton_system.hpp"

#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

std::unique_ptr<ApproximateInverse> make_preconditioner(Discretization& discretization,
                                                        const LinearPlan& plan) {
  const DeviceGrid& space = discretization.space();
  if (plan.preconditioner == Preconditioner::ilu) return make_ifpack_ilu(space);
  return std::make_unique<BlockFactorization>(space, couplings_of(plan.preconditioner),
                                              plan.compact, plan.factorization);
}

double decades(const LinearResult& result) { return std::max(-std::log10(result.reduction), 1e-3); }

}  // namespace

NewtonSystem::NewtonSystem(Discretization& discretization, const LinearPlan& plan)
    : discretization_(discretization),
      inverse_steps_(discretization.make_element_field("inverse_steps")),
      smoother_(make_preconditioner(discretization, plan)),
      two_levels_(plan.coarse_correction != Toggle::off
                      ? std::make_unique<CoarseCorrection>(discretization, *smoother_)
                      : nullptr),
      max_iterations_(plan.max_iterations),
      levels_(plan),
      gmres_(discretization.grid().shape.field_size(), plan.restart, plan.flexible,
             discretization.problem().comm) {
  discretization.allow_linearization();
}

LinearResult NewtonSystem::iterate(const Field& right_side, const Field& solution, double tolerance,
                                   int limit) {
  return gmres_.solve(
      [&](const double* x, double* y) { discretization_.apply(x, inverse_steps_.data(), y); },
      [&](const double* x, double* y) { preconditioner().apply(x, y); }, right_side, solution,
      tolerance, limit);
}

LinearResult NewtonSystem::solve_again(const Field& right_side, const Field& solution,
                                       double tolerance) {
  if (!levels_.escalate(fresh_pace_) && is_usable_) {
    const LinearResult result = iterate(right_side, solution, tolerance, max_iterations_);
    if (result.reduction <= tolerance) return result;
  }
  discard_preconditioner();
  return solve(right_side, solution, tolerance);
}

LinearResult NewtonSystem::solve(const Field& right_side, const Field& solution, double tolerance) {
  int spent = 0;
  if (!levels_.escalate(fresh_pace_) && is_usable_ && wasted_ < SolverTuning::renewal_cost) {
    const int expected = static_cast<int>(-fresh_pace_ * std::log10(tolerance));
    const LinearResult result = iterate(
        right_side, solution, tolerance,
        std::min(max_iterations_, 2 * expected + static_cast<int>(SolverTuning::renewal_cost)));
    wasted_ += std::max(result.iterations - fresh_pace_ * decades(result), 0.0);
    if (result.reduction <= 10.0 * tolerance) return result;
    spent = result.iterations;
  }

  preconditioner().update(discretization_.linearization(inverse_steps_.data()));
  LinearResult result = iterate(right_side, solution, tolerance, max_iterations_);
  if (!(result.reduction < SolverTuning::failed_reduction) && levels_.retreat()) {
    // A short trial tells whether the smoother does better alone, or is itself what fails.
    spent += result.iterations;
    result = iterate(right_side, solution, tolerance, (max_iterations_ + 3) / 4);
    if (result.reduction > tolerance && result.reduction < SolverTuning::failed_reduction) {
      spent += result.iterations;
      result = iterate(right_side, solution, tolerance, max_iterations_);
    }
  }
  is_usable_ = result.reduction <= tolerance;
  fresh_pace_ = result.iterations / decades(result);
  wasted_ = 0.0;
  result.iterations += spent;
  return result;
}

}  // namespace bowshock
