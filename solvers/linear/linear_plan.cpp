#include "solvers/linear/linear_plan.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "physics/units.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/gmres.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/linear/overlap.hpp"

namespace bowshock {
namespace {

constexpr int long_restart = 80;
constexpr int flexible_restart = 45;

/// From the fastest to the lightest.
std::vector<LinearPlan> candidate_plans(const Settings& settings, int order) {
  const LinearSettings& given = settings.linear;
  std::vector<Preconditioner> kinds{given.preconditioner};
  if (given.preconditioner == Preconditioner::automatic) {
    kinds = {Preconditioner::line, Preconditioner::block_jacobi};
    // A CPU's block ILU is one sequential sweep, which would leave further threads idle.
    if (device_is_one_core() || device().lanes_are_threads)
      kinds.insert(kinds.begin(), Preconditioner::block_ilu);
  }
  // Sixteen bits seldom cost iterations. At P0 they would save nothing, and in a very slow stream
  // they lose the convection beside the sound.
  const bool is_stiff = slowness(settings) > 1.0;
  const bool compact = given.storage == BlockStorage::automatic
                           ? order > 0 && !is_stiff
                           : given.storage == BlockStorage::half;
  const Toggle coarse = given.coarse_correction;
  std::vector<LinearPlan> plans;
  // Two levels need fewer iterations than one, but amplify the round-off of single precision.
  const bool flexible = coarse != Toggle::off;
  for (const Preconditioner kind : kinds) {
    plans.push_back({kind, compact, coarse,
                     given.restart.value_or(flexible ? flexible_restart : long_restart), flexible});
    plans.push_back({kind, compact, coarse, given.restart.value_or(short_restart), false});
  }
  if (coarse == Toggle::automatic) plans.emplace_back(plans.back()).coarse_correction = Toggle::off;
  // Sound waves and diffusion couple all of a steady subsonic flow, so there it is known to pay.
  const bool is_elliptic =
      settings.solver.mode == SolverMode::steady && freestream_mach(settings) < 1.0;
  for (LinearPlan& plan : plans) {
    plan.starts_with_two_levels = coarse == Toggle::automatic ? is_elliptic : coarse == Toggle::on;
    plan.factorization = given.factorization;
    plan.max_iterations = given.max_iterations;
  }
  return plans;
}

}  // namespace

double linear_solver_bytes(const PosedProblem& problem, int order, const LinearPlan& plan) {
  const Shape shape = make_shape(problem, order);
  const BlockShape blocks(shape);
  const auto count = [&](Couplings kind) {
    double sum = 0.0;
    for (const int mask : coupling_masks(problem, kind)) sum += __builtin_popcount(mask);
    return sum;
  };
  const auto entries_with = [&](double couplings) {
    return blocks.size * (double(shape.elements) * blocks.size + couplings * blocks.rank);
  };
  const double couplings =
      count(plan.may_overlap ? Couplings::all : couplings_of(plan.preconditioner));
  const double copies = plan.may_overlap ? couplings - count(Couplings::within_rank) : 0.0;
  const double entries =
      entries_with(couplings + copies * (shape.sides() - 1)) + copies * blocks.size * blocks.size;
  double bytes = entries / blocks.size * ColumnArrays::bytes_per_column(blocks.size, plan.compact) +
                 copies * Overlap::bytes_per_copy(shape);
  if (plan.preconditioner == Preconditioner::ilu) {
    // Two copies of the couplings, and two of the full matrix in double precision.
    bytes = 8.0 * entries + 16.0 * blocks.size * blocks.size * (shape.elements + couplings);
  }
  const bool has_coarse_level = plan.coarse_correction != Toggle::off;
  if (has_coarse_level) bytes += coarse_correction_bytes(problem, shape, plan.compact);
  bytes += BlockAssembly::buffer_bytes(
      4.0 * (has_coarse_level ? entries_with(count(Couplings::all)) : entries));
  const double fields =
      Gmres::vectors_needed(plan.restart, plan.flexible) + (device().lanes_are_threads ? 1.5 : 0.5);
  return global_sum(bytes + 8.0 * fields * double(shape.field_size()), problem.comm);
}

LinearPlan plan_linear_solver(const PosedProblem& problem, const Settings& settings, int order,
                              double room) {
  if (settings.linear.preconditioner == Preconditioner::ilu && !has_ifpack()) {
    throw InputError(
        "linear.preconditioner: \"ilu\" needs Ifpack2, which this build leaves out. Write "
        "\"block-ilu\", which is the same method and faster.");
  }
  const std::vector<LinearPlan> plans = candidate_plans(settings, order);
  const auto fits = [&](const LinearPlan& plan) {
    return linear_solver_bytes(problem, order, plan) <= room;
  };
  LinearPlan plan = *std::find_if(plans.begin(), plans.end() - 1, fits);
  LinearPlan overlapping = plan;
  overlapping.may_overlap = plan.preconditioner == Preconditioner::block_ilu &&
                            plan.coarse_correction != Toggle::off && size_of(problem.comm) > 1;
  if (overlapping.may_overlap && fits(overlapping)) plan = overlapping;
  LinearPlan wider = plan;
  wider.compact = false;
  plan.may_widen =
      plan.compact && settings.linear.storage == BlockStorage::automatic && fits(wider);
  return plan;
}

}  // namespace bowshock
