#include "solvers/steady/steady.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/physics/units.hpp"
#include "solvers/space/loads.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/steady/convergence.hpp"
#include "solvers/steady/local_stepping.hpp"
#include "solvers/steady/pseudo_transient.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

/// What residuals are relative to. The free stream's residual does not depend on the first guess,
/// and the cap keeps the viscous penalty of thin wall cells from inflating it.
double reference_residual(Discretization& discretization) {
  const Settings& settings = discretization.problem().settings;
  const Field stream = discretization.make_field("free_stream");
  const Field residual = discretization.make_field("residual");
  fill_field(discretization.space(), stream, freestream_state(settings), "freestream");
  discretization.residual(stream, ResidualForm::scaled, residual);
  return std::clamp(discretization.norm(residual), 1e-3, 1.0);
}

std::optional<double> prescribed_cfl(const Run& run) {
  const std::optional<Expression>& formula = run.problem.settings.solver.cfl;
  if (!formula) return std::nullopt;
  const int iteration = run.progress.iteration + 1;
  const double cfl = (*formula)({}, 0.0, iteration);
  if (!(cfl > 0.0)) {
    throw InputError(fmt::format(
        "solver.cfl: it is {:g} at n = {}. Give a formula that stays positive.", cfl, iteration));
  }
  return cfl;
}

/// Whether the last step moved the walls' force and heat rate by much less than the change of order
/// did. The error estimate extrapolates the latter.
bool loads_have_settled(const Settings& settings, const std::vector<BoundaryLoads>& lower_order,
                        const std::vector<BoundaryLoads>& before,
                        const std::vector<BoundaryLoads>& now) {
  constexpr double share = 0.2;
  for (std::size_t b = 0; b < now.size(); ++b) {
    if (!is_wall(settings.boundaries[b].type)) continue;
    const auto change = [&](const std::vector<BoundaryLoads>& from) {
      const double heat = now[b].heat_rate - from[b].heat_rate;
      return std::pair(
          norm(now[b].force - from[b].force),
          settings.boundaries[b].type == BoundaryType::adiabatic_wall ? 0.0 : std::abs(heat));
    };
    if (change(before).first > share * change(lower_order).first ||
        change(before).second > share * change(lower_order).second)
      return false;
  }
  return true;
}

/// Iterates at the run's present order. Converged means that the next order may follow.
Status converge_order(Run& run, Outcome& outcome) {
  double& residual = outcome.residual;
  std::string& reason = outcome.reason;
  const Settings& settings = run.problem.settings;
  const SolverSettings& solver = settings.solver;
  const bool is_newton = !is_explicit(solver.integrator);
  const bool is_final = run.progress.at_final_order;
  double reference = 0.0;
  std::unique_ptr<Relaxation> relaxation;
  {
    const Stopwatch watch(Phase::setup);
    reference = reference_residual(*run.discretization);
    relaxation = is_newton ? make_pseudo_transient(run) : make_local_stepping(run);
  }
  residual = relaxation->residual() / reference;
  if (!std::isfinite(residual)) {
    residual = 1.0;
    reason = "the residual of the starting state is not a number";
    return Status::diverged;
  }
  if (residual <= solver.tolerance && solver.criterion == Criterion::residual)
    return Status::converged;

  // A lower order only supplies a first guess, so it gets a loose goal and a share of the budget.
  const double goal =
      is_final ? solver.tolerance : std::max(solver.tolerance, std::min(1e-3, 1e-2 * residual));
  const int remaining = solver.max_iterations - run.progress.iteration;
  const int last_iteration = run.progress.iteration + (is_final ? remaining : remaining / 3);
  Convergence convergence(settings);
  // The last order but one may take a few steps more, for the sake of the error estimate.
  const bool is_estimated_from = is_newton && !outcome.orders.empty() &&
                                 run.discretization->order() + 1 == settings.scheme.order;
  int spare_steps = is_estimated_from ? 3 : 0;
  std::vector<BoundaryLoads> earlier_loads =
      is_estimated_from ? outcome.orders.back().loads : std::vector<BoundaryLoads>();
  while (run.progress.iteration < last_iteration) {
    const StepResult step = relaxation->step(
        prescribed_cfl(run), std::min(goal, spare_steps > 0 ? 0.1 * residual : goal) * reference);
    if (step.failed) {
      reason = "no step, however short, keeps the gas admissible and the residual bounded";
      return is_final ? Status::diverged : Status::converged;
    }
    IterationReport report;
    report.residual = residual = step.residual / reference;
    report.linear_iterations = step.linear_iterations;
    report.step_length = step.length;
    report.fraction_done = std::clamp(std::log(residual) / std::log(solver.tolerance), 0.0, 1.0);
    run.progress.cfl = step.cfl;
    const bool go_on = run.finish_iteration(report, is_newton || run.progress.iteration % 10 == 0);
    if ((is_final ? convergence.measure(step, report) : residual) <= goal && (go_on || is_final) &&
        (spare_steps-- == 0 || residual <= solver.tolerance ||
         loads_have_settled(settings, outcome.orders.back().loads, earlier_loads, report.loads))) {
      return Status::converged;
    }
    // Without blur P0 can be unstable in thin wall cells, and it has nothing more to give.
    if (step.has_placed_shocks && !is_final && go_on) return Status::converged;
    earlier_loads = report.loads;
    if (!go_on) {
      reason = "it was asked to stop";
      return Status::stopped;
    }
  }
  reason = fmt::format("it reached the limit of {} iterations", solver.max_iterations);
  return is_final ? Status::stopped : Status::converged;
}

}  // namespace

std::vector<int> order_sequence(const Settings& settings) {
  const int last = settings.scheme.order;
  const SolverSettings& solver = settings.solver;
  std::vector<int> orders;
  if (solver.mode == SolverMode::steady && solver.order_sequencing) {
    for (int order = 0; order < last; ++order) {
      if (order <= 3 || (last - order) % 2 == 1) orders.push_back(order);
    }
  }
  orders.push_back(last);
  return orders;
}

Outcome solve_steady(Run& run) {
  const std::vector<int> orders = order_sequence(run.problem.settings);
  Outcome outcome;
  for (const int order : orders) {
    if (order < run.discretization->order()) continue;
    if (order > run.discretization->order()) run.change_order(order);
    run.progress.at_final_order = order == orders.back();
    outcome.status = converge_order(run, outcome);
    outcome.orders.push_back(
        {order, outcome.residual, boundary_loads(*run.discretization, run.state)});
    if (outcome.status != Status::converged) return outcome;
  }
  outcome.reason.clear();
  return outcome;
}

}  // namespace bowshock
