#include "solvers/linear/newton_system.hpp"

#include "kernels/state/field_algebra.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

std::unique_ptr<ApproximateInverse> make_preconditioner(Discretization& discretization,
                                                        const LinearPlan& plan, bool overlaps) {
  const DeviceGrid& space = discretization.space();
  if (plan.preconditioner == Preconditioner::ilu) return make_ifpack_ilu(space);
  return std::make_unique<BlockFactorization>(
      space, overlaps ? Couplings::all : couplings_of(plan.preconditioner), plan.compact,
      plan.factorization);
}

double decades(const LinearResult& result) { return std::max(-std::log10(result.reduction), 1e-3); }

}  // namespace

NewtonSystem::NewtonSystem(Discretization& discretization, const LinearPlan& plan)
    : discretization_(discretization),
      plan_(plan),
      inverse_steps_(discretization.make_element_field("inverse_steps")),
      levels_(plan),
      gmres_(discretization.grid().shape.field_size(), plan.restart, plan.flexible,
             discretization.problem().comm) {
  build_preconditioner();
  discretization.allow_linearization();
  if (discretization.momentum_weight() == 1.0) return;
  weighed_ = discretization.make_field("weighed");
  unweighed_ = discretization.make_field("unweighed");
}

void NewtonSystem::build_preconditioner() {
  two_levels_.reset();
  smoother_.reset();
  overlaps_ = plan_.may_overlap && levels_.uses_two();
  smoother_ = make_preconditioner(discretization_, plan_, overlaps_);
  if (plan_.coarse_correction != Toggle::off)
    two_levels_ =
        std::make_unique<CoarseCorrection>(discretization_.space(), *smoother_, plan_.compact);
}

void NewtonSystem::escalate(double pace) {
  if (!levels_.escalate(pace)) return;
  if (plan_.may_overlap && !overlaps_) build_preconditioner();
  discard_preconditioner();
}

LinearResult NewtonSystem::iterate(const Field& right_side, const Field& solution, double tolerance,
                                   int limit) {
  const double weight = discretization_.momentum_weight();
  const auto weigh = [&](double factor, const double* values, double* result) {
    if (weight == 1.0) return values;
    weigh_momentum(discretization_.grid(), factor, values, result);
    return static_cast<const double*>(result);
  };
  weigh(weight, right_side.data(), weighed_.data());
  return gmres_.solve(
      [&](const double* x, double* y) {
        discretization_.apply(x, inverse_steps_.data(), y);
        weigh(weight, y, y);
      },
      [&](const double* x, double* y) {
        preconditioner().apply(weigh(1.0 / weight, x, unweighed_.data()), y);
      },
      weight == 1.0 ? right_side : weighed_, solution, tolerance, limit);
}

LinearResult NewtonSystem::solve_again(const Field& right_side, const Field& solution,
                                       double tolerance) {
  escalate(fresh_pace_);
  if (is_usable_) {
    const LinearResult result = iterate(right_side, solution, tolerance, plan_.max_iterations);
    if (result.reduction <= tolerance) return result;
  }
  discard_preconditioner();
  return solve(right_side, solution, tolerance);
}

LinearResult NewtonSystem::solve(const Field& right_side, const Field& solution, double tolerance) {
  int spent = 0;
  escalate(fresh_pace_);
  if (is_usable_ && wasted_ < SolverTuning::renewal_cost) {
    const int expected = static_cast<int>(-fresh_pace_ * std::log10(tolerance));
    const LinearResult result =
        iterate(right_side, solution, tolerance,
                std::min(plan_.max_iterations,
                         2 * expected + static_cast<int>(SolverTuning::renewal_cost)));
    wasted_ += std::max(result.iterations - fresh_pace_ * decades(result), 0.0);
    if (result.reduction <= 10.0 * tolerance) return result;
    spent = result.iterations;
  }

  preconditioner().update(discretization_.linearization(inverse_steps_.data()));
  LinearResult result = iterate(right_side, solution, tolerance, plan_.max_iterations);
  if (!(result.reduction <= tolerance) && plan_.may_widen) {
    // Where the gas stagnates with no viscosity, the blocks are too near singular for 16 bits.
    plan_.compact = plan_.may_widen = false;
    build_preconditioner();
    const int earlier = spent + result.iterations;
    is_usable_ = false;
    result = solve(right_side, solution, tolerance);
    result.iterations += earlier;
    return result;
  }
  if (!(result.reduction < SolverTuning::failed_reduction) && levels_.retreat()) {
    // A short trial tells whether the smoother does better alone, or is itself what fails.
    spent += result.iterations;
    result = iterate(right_side, solution, tolerance, (plan_.max_iterations + 3) / 4);
    if (result.reduction > tolerance && result.reduction < SolverTuning::failed_reduction) {
      spent += result.iterations;
      result = iterate(right_side, solution, tolerance, plan_.max_iterations);
    }
  }
  is_usable_ = result.reduction <= tolerance;
  fresh_pace_ = result.iterations / decades(result);
  wasted_ = 0.0;
  result.iterations += spent;
  return result;
}

}  // namespace bowshock
