#include "solvers/linear/newton_system.hpp"

#include "core/physics/units.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/ifpack_ilu.hpp"

namespace bowshock {
namespace {

/// About what a new preconditioner costs, in iterations.
constexpr double renewal_cost = 10.0;
/// Iterations for each factor of ten beyond which a coarse level repays its cost.
constexpr double slow_pace = 5.0;

std::unique_ptr<ApproximateInverse> make_preconditioner(Discretization& discretization,
                                                        const LinearPlan& plan) {
  const DeviceGrid& space = discretization.space();
  if (plan.preconditioner == Preconditioner::ilu) return make_ifpack_ilu(space);
  return std::make_unique<BlockFactorization>(space, couplings_of(plan.preconditioner),
                                              plan.compact,
                                              space.problem.settings.linear.factorization);
}

/// Sound waves and diffusion couple all of a steady subsonic flow, so there it is known to pay.
bool starts_with_two_levels(const Settings& settings, const LinearPlan& plan) {
  if (plan.coarse_correction != Toggle::automatic) return plan.coarse_correction == Toggle::on;
  return settings.solver.mode == SolverMode::steady && freestream_mach(settings) < 1.0;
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
      adapts_(plan.coarse_correction == Toggle::automatic),
      preconditioner_(starts_with_two_levels(discretization.problem().settings, plan)
                          ? two_levels_.get()
                          : smoother_.get()),
      gmres_(discretization.grid().shape.field_size(), plan.restart, plan.flexible,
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
  const bool needs_coarse_level = adapts_ && preconditioner_ == smoother_.get() &&
                                  fresh_pace_ > slow_pace && --coarse_rest_ < 0;
  if (needs_coarse_level) {
    preconditioner_ = two_levels_.get();
  } else if (is_usable_ && wasted_ < renewal_cost) {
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
  if (adapts_ && preconditioner_ != smoother_.get() && !(result.reduction < 0.5)) {
    // Far from the solution a projection can be unstable where the blocks are not.
    constexpr int resting_updates = 3;
    coarse_rest_ = resting_updates;
    preconditioner_ = smoother_.get();
    spent += result.iterations;
    result = iterate(right_side, solution, tolerance, limit);
  }
  is_usable_ = result.reduction <= tolerance;
  fresh_pace_ = result.iterations / decades(result);
  wasted_ = 0.0;
  result.iterations += spent;
  return result;
}

}  // namespace bowshock
