#include "solvers/steady/stage_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/error.hpp"
#include "physics/units.hpp"
#include "solvers/fitting/fitted_shock.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/steady/convergence.hpp"
#include "solvers/steady/local_stepping.hpp"
#include "solvers/steady/openings.hpp"
#include "solvers/steady/pseudo_transient.hpp"
#include "solvers/stopwatch.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

using Tuning = SolverTuning;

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

class StageSolver {
 public:
  StageSolver(Run& run, const Stage& stage, Memo& memo)
      : run_(run),
        solver_(run.settings.solver),
        stage_(stage),
        memo_(memo),
        is_newton_(!is_explicit(solver_.integrator)),
        is_automatic_(is_newton_ && !solver_.cfl),
        convergence_(run.settings) {
    const Stopwatch watch(Phase::setup);
    if (run.discretization->order() != stage.order) run.change_order(stage.order);
    run.progress.at_final_order = stage.is_final;
    if (ShockCapturing* shock = run.discretization->shock_capturing())
      shock->thicken(stage.viscosity);
    run.discretization->delay_reactions(stage.reaction_delay);
    reference_ = reference_residual(run);
    relaxation_ =
        is_newton_ ? make_pseudo_transient(run, stage.is_blurred, memo) : make_local_stepping(run);
    if (stage.moves_shock) relaxation_ = with_moving_shock(run, std::move(relaxation_));
    residual_ = relaxation_->residual() / reference_;
    if (memo.steps == 0.0) {
      memo.goal =
          stage.ease * std::min(Tuning::first_guess_residual, Tuning::first_guess_fall * residual_);
    }
    goal_ = std::max(stage.is_final ? 0.0 : memo.goal, solver_.tolerance);
  }

  [[nodiscard]] double residual() const { return std::isfinite(residual_) ? residual_ : 1.0; }

  Ending solve() {
    if (!std::isfinite(residual_)) {
      return {Status::diverged,
              run_.progress.iteration == 0
                  ? "the residual of the starting state is not a number"
                  : fmt::format("the state had no finite residual at order {}", stage_.order)};
    }
    if (residual_ <= solver_.tolerance && solver_.criterion == Criterion::residual)
      return {Status::converged};

    // Steps that the solver does not choose have no pace by which to judge a stall.
    const int remaining = solver_.max_iterations - run_.progress.iteration;
    const bool has_all = stage_.is_final || is_automatic_;
    for (int i = 0; i < (has_all ? remaining : remaining / Tuning::first_guess_budget_divisor);
         ++i) {
      if (const std::optional<Ending> ending = iterate()) return *ending;
    }
    return {Status::stopped,
            fmt::format("it reached the limit of {} iterations", solver_.max_iterations), has_all,
            !is_automatic_ || idle_steps() < Tuning::first_guess_patience};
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

    std::optional<Ending> ending = judge(step);
    memo_.is_over = ending || residual_ <= goal_ ? 1.0 : 0.0;
    memo_.has_settled = !stage_.is_final && residual_ <= goal_ ? 1.0 : 0.0;
    run_.progress.controls = memo_.numbers();
    const bool go_on =
        run_.finish_iteration(report, is_newton_ || run_.progress.iteration % 10 == 0);
    if (stage_.is_final && convergence_.measure(step, report) <= goal_)
      return Ending{Status::converged};
    if (!go_on) return Ending{Status::stopped, "it was asked to stop", true, true};
    return ending;
  }

  /// Any ending but the last stage's convergence.
  std::optional<Ending> judge(const StepResult& step) {
    ++memo_.steps;
    if (memo_.steps == 1.0 || memo_.blur > 0.0 ||
        residual_ < Tuning::marked_fall * memo_.milestone) {
      memo_.milestone = residual_;
      memo_.milestone_step = memo_.steps;
    }
    if (!stage_.is_final && residual_ <= goal_) return Ending{Status::converged};
    // Without blur P0 can be unstable in thin wall cells, and it has nothing more to give.
    if (!stage_.is_final && step.has_placed_shocks) return Ending{Status::stopped};
    if (stage_.is_wary && step.length < 1.0) return Ending{Status::stopped};
    if (!is_automatic_ || idle_steps() < patience()) return std::nullopt;
    return Ending{Status::stopped,
                  residual_ < Tuning::round_off_residual
                      ? "round-off leaves it no lower; raise solver.tolerance"
                      : fmt::format("the residual had not halved in {} steps", patience())};
  }

  [[nodiscard]] double idle_steps() const { return memo_.steps - memo_.milestone_step; }

  [[nodiscard]] int patience() const {
    // The eddy viscosity of a wake takes many steps to grow, and those of order 1 cost the least.
    const bool grows_eddies = is_turbulent(run_.settings.gas) && stage_.order == 1;
    if (!(stage_.is_final || stage_.is_patient || grows_eddies) ||
        residual_ < Tuning::round_off_residual)
      return Tuning::first_guess_patience;
    const bool is_given = memo_.start == static_cast<double>(Start::automatic);
    return is_given && memo_.milestone > Tuning::nearly_steady ? Tuning::given_start_patience
                                                               : Tuning::patience;
  }

  Run& run_;
  const SolverSettings& solver_;
  const Stage& stage_;
  Memo& memo_;
  bool is_newton_;
  bool is_automatic_;
  Convergence convergence_;
  std::unique_ptr<Relaxation> relaxation_;
  double reference_ = 1.0;
  double residual_ = 1.0;
  double goal_ = 0.0;
};

}  // namespace

Ending solve_stage(Run& run, const Stage& stage, Memo& memo) {
  StageSolver solver(run, stage, memo);
  Ending ending = solver.solve();
  ending.residual = solver.residual();
  return ending;
}

double reference_residual(Run& run) {
  Discretization& discretization = *run.discretization;
  const SpaceSettings& settings = run.settings;
  const Field stream = discretization.make_field("free_stream");
  const Field residual = discretization.make_field("residual");
  fill_field(discretization.space(), stream, freestream_state(settings), "freestream");
  discretization.residual(stream, ResidualForm::scaled, residual);
  const double own = discretization.residual_norm(residual);
  if (is_scalar(settings)) return std::clamp(own, Tuning::least_reference, Tuning::most_reference);

  const double least = Tuning::least_reference / discretization.momentum_weight();
  // A reservoir may feed far more than the stream holds.
  const Openings openings(settings, run.problem.part.mesh, run.problem.comm);
  const double feed = openings.is_channel && !openings.inlet_mach
                          ? openings.reservoir.pressure / Units(settings).pressure()
                          : 1.0;
  return std::clamp(own, least, Tuning::most_reference * std::max(feed, 1.0));
}

std::vector<double> relative_residuals(Run& run) {
  const double reference = reference_residual(run);
  Discretization& discretization = *run.discretization;
  const Field residual = discretization.make_field("residual");
  discretization.residual(run.state, ResidualForm::scaled, residual);
  std::vector<double> values;
  download(residual, values);
  const Shape& shape = discretization.grid().shape;
  const int unknowns = shape.element_unknowns();
  std::vector<double> sizes;
  for (int element = 0; element < shape.elements; ++element) {
    double sum = 0.0;
    for (int i = 0; i < unknowns; ++i) sum += square(values[shape.tiled(element, unknowns, i)]);
    sizes.push_back(
        std::fmin(std::sqrt(sum / unknowns) / reference, std::numeric_limits<float>::max()));
  }
  return sizes;
}

}  // namespace bowshock
