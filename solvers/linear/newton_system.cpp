#include "solvers/linear/newton_system.hpp"

#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse_correction.hpp"
#include "solvers/linear/ifpack_ilu.hpp"

namespace bowshock {
namespace {

/// About what a new preconditioner costs, in iterations.
constexpr double renewal_cost = 10.0;

std::unique_ptr<ApproximateInverse> make_preconditioner(Discretization& discretization,
                                                        const LinearPlan& plan) {
  const DeviceGrid& space = discretization.space();
  if (plan.preconditioner == Preconditioner::ilu) return make_ifpack_ilu(space);
  return std::make_unique<BlockFactorization>(space, couplings_of(plan.preconditioner),
                                              plan.compact,
                                              space.problem.settings.linear.factorization);
}

double decades(const LinearResult& result) { return std::max(-std::log10(result.reduction), 1e-3); }

}  // namespace

NewtonSystem::NewtonSystem(Discretization& discretization, const LinearPlan& plan)
    : discretization_(discretization),
      plan_(plan),
      inverse_steps_(discretization.make_element_field("inverse_steps")),
      preconditioner_(
          plan.coarse_correction
              ? add_coarse_correction(discretization, make_preconditioner(discretization, plan))
              : make_preconditioner(discretization, plan)),
      gmres_(discretization.grid().shape.field_size(), plan_.restart,
             discretization.problem().comm) {
  discretization.allow_linearization();
}

LinearResult NewtonSystem::iterate(const Field& right_side, const Field& solution, double tolerance,
                                   int limit) {
  return gmres_.solve(
      [&](const double* x, double* y) { discretization_.apply(x, inverse_steps_.data(), y); },
      [&](const double* x, double* y) { preconditioner_->apply(x, y); }, right_side, solution,
      tolerance, limit);
}

LinearResult NewtonSystem::solve(const Field& right_side, const Field& solution, double tolerance) {
  const int limit = discretization_.problem().settings.linear.max_iterations;
  int spent = 0;
  if (is_usable_ && wasted_ < renewal_cost) {
    const int expected = static_cast<int>(-fresh_pace_ * std::log10(tolerance));
    const LinearResult result =
        iterate(right_side, solution, tolerance,
                std::min(limit, 2 * expected + static_cast<int>(renewal_cost)));
    wasted_ += std::max(result.iterations - fresh_pace_ * decades(result), 0.0);
    if (result.reduction <= 10.0 * tolerance) return result;
    spent = result.iterations;
  }

  preconditioner_->update(discretization_.linearization(inverse_steps_.data()));
  LinearResult result = iterate(right_side, solution, tolerance, limit);
  is_usable_ = result.reduction <= tolerance;
  fresh_pace_ = result.iterations / decades(result);
  wasted_ = 0.0;
  result.iterations += spent;
  return result;
}

}  // namespace bowshock
