#include "solvers/time/unsteady.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "physics/units.hpp"
#include "solvers/time/explicit_stepper.hpp"
#include "solvers/time/implicit_stepper.hpp"
#include "solvers/time/stable_step.hpp"

namespace bowshock {
namespace {

/// Chooses each step's length, in seconds.
class StepPlanner {
 public:
  StepPlanner(Run& run, TimeStepper& stepper)
      : run_(run),
        settings_(run.settings.solver),
        stepper_(stepper),
        inverse_times_(run.discretization->make_element_field("inverse_times")),
        controlled_step_(run.progress.time_step) {}

  static bool is_controlled(const SolverSettings& settings) {
    return settings.integrator == Integrator::esdirk3 && !settings.time_step && !settings.cfl;
  }

  /// Also sets the run's CFL number: the step over the explicit limit.
  double propose() {
    const double stable = stable_step();
    const double cfl = settings_.cfl
                           ? (*settings_.cfl)({}, run_.progress.time, run_.progress.iteration + 1)
                           : stepper_.default_cfl();
    if (!(cfl > 0.0))
      throw InputError("solver.cfl: it is not positive. Give a formula that stays so.");
    double asked = settings_.time_step.value_or(cfl * stable);
    const double asked_cfl = settings_.time_step ? asked / stable : cfl;
    const double allowed_cfl = stepper_.cut_to_stable(asked_cfl);
    if (allowed_cfl < asked_cfl) asked = allowed_cfl * stable;
    const double step =
        is_controlled(settings_) && controlled_step_ > 0.0 ? controlled_step_ : caution_ * asked;
    run_.progress.cfl = step / stable;
    return step;
  }

  /// False once steps have shrunk beyond hope.
  bool learn(const Attempt& attempt, double step) {
    caution_ = attempt.succeeded ? std::min(1.0, 1.2 * caution_) : 0.5 * caution_;
    if (attempt.error > 0.0) {
      controlled_step_ = step * std::clamp(0.9 / std::cbrt(attempt.error), 0.2, 4.0);
    } else {
      controlled_step_ = step * (attempt.succeeded ? 4.0 : 0.5);
    }
    return caution_ > 1e-6;
  }

 private:
  double stable_step() {
    const double rate =
        inverse_stable_step(*run_.discretization, run_.state, settings_.integrator, inverse_times_);
    return rate > 0.0 ? Units(run_.settings).time() / rate : settings_.end_time;
  }

  Run& run_;
  const SolverSettings& settings_;
  TimeStepper& stepper_;
  Field inverse_times_;
  double controlled_step_;
  double caution_ = 1.0;
};

/// The next time at which a step must end.
double next_stop(const SolverSettings& settings, double time) {
  if (!settings.output_interval) return settings.end_time;
  const double interval = *settings.output_interval;
  const double output = (std::floor(time / interval + 1e-9) + 1.0) * interval;
  return output > settings.end_time - 1e-9 * interval ? settings.end_time : output;
}

}  // namespace

Outcome solve_unsteady(Run& run) {
  const SolverSettings& settings = run.settings.solver;
  const bool is_cheap = is_explicit(settings.integrator);
  const std::unique_ptr<TimeStepper> stepper =
      is_cheap ? std::make_unique<ExplicitStepper>(run)
               : make_implicit_stepper(run, StepPlanner::is_controlled(settings));
  if (ShockCapturing* shock = run.discretization->shock_capturing()) shock->refresh(run.state, 1.0);
  run.discretization->place_band(run.state);
  StepPlanner planner(run, *stepper);
  Progress& progress = run.progress;
  progress.at_final_order = true;

  // Loads need the boundaries' values at the state's own time.
  const auto catch_up = [&] {
    run.discretization->set_time(progress.time);
    run.discretization->check_formulas();
  };
  Outcome outcome;
  const auto end = [&](Status status, std::string reason) {
    outcome.status = status;
    outcome.reason = std::move(reason);
    catch_up();
    return outcome;
  };
  while (progress.time < settings.end_time) {
    if (progress.iteration >= settings.max_iterations) {
      return end(Status::stopped,
                 fmt::format("it reached the limit of {} steps", settings.max_iterations));
    }
    // Equal steps up to the next stop leave no sliver before it.
    const double stop = next_stop(settings, progress.time);
    const double steps =
        std::max(1.0, std::ceil((stop - progress.time) / planner.propose() - 1e-6));
    const double step = (stop - progress.time) / steps;
    const Attempt attempt = stepper->advance(progress.time, step);
    run.discretization->check_formulas();
    if (!planner.learn(attempt, step) || progress.time + step == progress.time) {
      return end(Status::diverged, "no time step, however short, keeps the solution admissible");
    }
    if (!attempt.succeeded) {
      progress.linear_iterations += attempt.linear_iterations;
      continue;
    }

    run.discretization->place_band(run.state);
    progress.time = steps == 1.0 ? stop : progress.time + step;
    progress.time_step = step;
    IterationReport report;
    report.residual = outcome.residual = attempt.rate;
    report.linear_iterations = attempt.linear_iterations;
    report.fraction_done = progress.time / settings.end_time;
    report.at_output_time = steps == 1.0 && settings.output_interval.has_value();
    const bool with_loads = !is_cheap || steps == 1.0 || progress.iteration % 10 == 0;
    if (with_loads) catch_up();
    if (!run.finish_iteration(report, with_loads) && progress.time < settings.end_time) {
      return end(Status::stopped, "it was asked to stop");
    }
  }
  return end(Status::converged, "");
}

}  // namespace bowshock
