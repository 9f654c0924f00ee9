#include "solvers/steady/steady.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "physics/units.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/steady/convergence.hpp"
#include "solvers/steady/local_stepping.hpp"
#include "solvers/steady/pseudo_transient.hpp"
#include "solvers/stopwatch.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

/// What residuals are relative to: the free stream's, which does not depend on the first guess.
double reference_residual(Discretization& discretization) {
  const SpaceSettings& settings = discretization.problem().settings;
  const Field stream = discretization.make_field("free_stream");
  const Field residual = discretization.make_field("residual");
  fill_field(discretization.space(), stream, freestream_state(settings), "freestream");
  discretization.residual(stream, ResidualForm::scaled, residual);
  return std::clamp(discretization.norm(residual), SolverTuning::least_reference,
                    SolverTuning::most_reference);
}

std::optional<double> prescribed_cfl(const Run& run) {
  const std::optional<Expression>& formula = run.settings.solver.cfl;
  if (!formula) return std::nullopt;
  const int iteration = run.progress.iteration + 1;
  const double cfl = (*formula)({}, 0.0, iteration);
  if (!(cfl > 0.0)) {
    throw InputError(fmt::format(
        "solver.cfl: it is {:g} at n = {}. Give a formula that stays positive.", cfl, iteration));
  }
  return cfl;
}

/// How a stage ended.
struct Ending {
  Status status;
  std::string reason = {};
  /// No later stage may follow.
  bool ends_solve = false;
};

class StageSolver {
 public:
  StageSolver(Run& run, const Stage& stage)
      : run_(run),
        solver_(run.settings.solver),
        stage_(stage),
        is_newton_(!is_explicit(solver_.integrator)),
        convergence_(run.settings) {
    const Stopwatch watch(Phase::setup);
    if (run.discretization->order() != stage.order) run.change_order(stage.order);
    run.progress.at_final_order = stage.is_final;
    if (ShockCapturing* shock = run.discretization->shock_capturing())
      shock->thicken(stage.viscosity);
    reference_ = reference_residual(*run.discretization);
    relaxation_ = is_newton_ ? make_pseudo_transient(run) : make_local_stepping(run);
    residual_ = relaxation_->residual() / reference_;
    goal_ = solver_.tolerance;
    if (!stage.is_final) {
      goal_ = std::max(goal_, std::min(SolverTuning::first_guess_residual,
                                       SolverTuning::first_guess_fall * residual_));
    }
  }

  [[nodiscard]] double residual() const { return std::isfinite(residual_) ? residual_ : 1.0; }

  Ending solve() {
    if (!std::isfinite(residual_))
      return {Status::diverged, "the residual of the starting state is not a number", true};
    if (residual_ <= solver_.tolerance && solver_.criterion == Criterion::residual)
      return {Status::converged};

    const int remaining = solver_.max_iterations - run_.progress.iteration;
    const int budget =
        stage_.is_final ? remaining : remaining / SolverTuning::first_guess_budget_divisor;
    for (int i = 0; i < budget; ++i) {
      if (const std::optional<Ending> ending = iterate()) return *ending;
    }
    return {Status::stopped,
            fmt::format("it reached the limit of {} iterations", solver_.max_iterations)};
  }

 private:
  std::optional<Ending> iterate() {
    const StepResult step = relaxation_->step(prescribed_cfl(run_), goal_ * reference_);
    if (step.failed) {
      return Ending{Status::diverged,
                    "no step, however short, keeps the gas admissible and the residual bounded"};
    }
    IterationReport report;
    report.residual = residual_ = step.residual / reference_;
    report.linear_iterations = step.linear_iterations;
    report.step_length = step.length;
    report.fraction_done = std::clamp(std::log(residual_) / std::log(solver_.tolerance), 0.0, 1.0);
    run_.progress.cfl = step.cfl;
    const bool go_on =
        run_.finish_iteration(report, is_newton_ || run_.progress.iteration % 10 == 0);

    if (stage_.is_final && convergence_.measure(step, report) <= goal_)
      return Ending{Status::converged};
    if (!go_on) return Ending{Status::stopped, "it was asked to stop", true};
    if (stage_.is_final) return std::nullopt;
    if (residual_ <= goal_) return Ending{Status::converged};
    // Without blur P0 can be unstable in thin wall cells, and it has nothing more to give.
    if (step.has_placed_shocks) return Ending{Status::stopped};
    return std::nullopt;
  }

  Run& run_;
  const SolverSettings& solver_;
  const Stage& stage_;
  bool is_newton_;
  Convergence convergence_;
  std::unique_ptr<Relaxation> relaxation_;
  double reference_ = 1.0;
  double residual_ = 1.0;
  double goal_ = 0.0;
};

}  // namespace

std::vector<Stage> plan_stages(const Settings& settings) {
  const int last = settings.scheme.order;
  const SolverSettings& solver = settings.solver;
  std::vector<Stage> stages;
  if (solver.mode == SolverMode::steady && solver.order_sequencing) {
    for (int order = 0; order < last; ++order) {
      if (order <= 3 || (last - order) % 2 == 1)
        stages.push_back({order, SolverTuning::first_guess_viscosity, false});
    }
  }
  stages.push_back({last, 0.0, true});
  return stages;
}

Outcome solve_steady(Run& run) {
  Outcome outcome;
  for (const Stage& stage : plan_stages(run.settings)) {
    if (stage.order < run.discretization->order()) continue;
    StageSolver solver(run, stage);
    const Ending ending = solver.solve();
    outcome.status = ending.status;
    outcome.reason = ending.reason;
    outcome.residual = solver.residual();
    outcome.orders.push_back({stage.order, ending.status, outcome.residual});
    if (ending.ends_solve) break;
  }
  return outcome;
}

}  // namespace bowshock
