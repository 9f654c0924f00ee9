#include "solvers/linear/linear_plan.hpp"

namespace bowshock {

LinearPlan plan_linear_solver(const PosedProblem& problem, int) {
  const LinearSettings& given = problem.settings.linear;
  LinearPlan plan;
  plan.preconditioner = given.preconditioner == Preconditioner::automatic
                            ? Preconditioner::block_ilu
                            : given.preconditioner;
  plan.compact = given.storage == BlockStorage::half;
  plan.restart = given.restart.value_or(60);
  plan.flexible = true;
  plan.coarse_correction = given.coarse_correction == Toggle::on;
  return plan;
}

}  // namespace bowshock
