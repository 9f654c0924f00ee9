#include "solvers/linear/linear_plan.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/gmres.hpp"
#include "solvers/machine.hpp"

namespace bowshock {
namespace {

constexpr int long_restart = 80;
constexpr int flexible_restart = 45;
constexpr int short_restart = 30;

/// From the fastest to the lightest.
std::vector<LinearPlan> candidate_plans(const Settings& settings, int order) {
  const LinearSettings& given = settings.linear;
  std::vector<Preconditioner> kinds{given.preconditioner};
  if (given.preconditioner == Preconditioner::automatic) {
    kinds = {Preconditioner::line, Preconditioner::block_jacobi};
    // Block ILU is one sequential sweep, which would leave threads or a GPU idle.
    if (Execution().concurrency() == 1) kinds.insert(kinds.begin(), Preconditioner::block_ilu);
  }
  // Sixteen bits cost no iterations; at P0 they would save nothing either.
  const bool compact =
      given.storage == BlockStorage::automatic ? order > 0 : given.storage == BlockStorage::half;
  const Toggle coarse = given.coarse_correction;
  std::vector<LinearPlan> plans;
  for (const Preconditioner kind : kinds) {
    // Two levels need fewer iterations than one, but amplify the round-off of single precision.
    const bool flexible = coarse != Toggle::off;
    plans.push_back({kind, compact, coarse,
                     given.restart.value_or(flexible ? flexible_restart : long_restart), flexible});
    plans.push_back({kind, compact, coarse, given.restart.value_or(short_restart), false});
  }
  if (coarse == Toggle::automatic) plans.emplace_back(plans.back()).coarse_correction = Toggle::off;
  return plans;
}

}  // namespace

double linear_solver_bytes(const PosedProblem& problem, int order, const LinearPlan& plan) {
  const Shape shape = make_shape(problem, order);
  const BlockShape blocks(shape);
  double couplings = 0.0;
  for (const int mask : coupling_masks(problem, couplings_of(plan.preconditioner))) {
    couplings += __builtin_popcount(mask);
  }
  const double entries =
      blocks.size * (double(shape.elements) * blocks.size + couplings * blocks.rank);
  double bytes = entries * (plan.compact ? 2.0 + 4.0 / blocks.size : 4.0);
  if (plan.preconditioner == Preconditioner::ilu) {
    // Two copies of the couplings, and two of the full matrix in double precision.
    bytes = 8.0 * entries + 16.0 * blocks.size * blocks.size * (shape.elements + couplings);
  }
  if (plan.coarse_correction != Toggle::off) bytes += coarse_correction_bytes(problem, shape);
  const double fields = Gmres::vectors_needed(plan.restart, plan.flexible) + 0.5;
  return global_sum(bytes + 8.0 * fields * double(shape.field_size()), problem.comm);
}

LinearPlan plan_linear_solver(const PosedProblem& problem, int order, double room) {
  const std::vector<LinearPlan> plans = candidate_plans(problem.settings, order);
  return *std::find_if(plans.begin(), plans.end() - 1, [&](const LinearPlan& plan) {
    return linear_solver_bytes(problem, order, plan) <= room;
  });
}

}  // namespace bowshock
