#include "solvers/simulation.hpp"

#include <algorithm>
#include <utility>

#include "physics/units.hpp"
#include "solvers/run.hpp"
#include "solvers/space/loads.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/steady/lagged.hpp"
#include "solvers/steady/sensitivity.hpp"
#include "solvers/steady/stage_solver.hpp"
#include "solvers/steady/steady.hpp"
#include "solvers/stopwatch.hpp"
#include "solvers/time/unsteady.hpp"

namespace bowshock {

struct Simulation::Parts {
  Settings settings;
  Run run;
  /// The run holds a state that the caller gave it, or that an earlier solve left.
  bool has_state = false;

  Parts(Settings given, const MeshPart& part, MPI_Comm comm, LayeredMesh* layers)
      : settings(std::move(given)), run(settings, part, comm, layers) {}

  Run& started() {
    if (!run.has_started()) run.start(plan_stages(settings).front().order);
    return run;
  }

  Solution export_with_viscosity(const Field& field) {
    Discretization& discretization = *run.discretization;
    Solution solution = export_solution(discretization.space(), field);
    if (const ShockCapturing* shock = discretization.shock_capturing()) {
      solution.artificial_viscosity = shock->viscosities(discretization.shock_speeds(run.state));
      for (double& viscosity : solution.artificial_viscosity) viscosity *= Units(settings).speed;
    }
    return solution;
  }
};

Simulation::Simulation(const Settings& settings, const MeshPart& part, MPI_Comm comm,
                       LayeredMesh* layers)
    : parts_(std::make_unique<Parts>(settings, part, comm, layers)) {
  Stopwatch::reset();
}

Simulation::~Simulation() = default;

void Simulation::restart(const Solution& solution, const Progress& progress, bool is_interpolated) {
  const std::vector<Stage> stages = plan_stages(parts_->settings);
  const auto stage = std::find_if(stages.begin(), stages.end() - 1,
                                  [&](const Stage& each) { return each.order >= solution.order; });
  parts_->run.start(stage->order, solution);
  if (is_interpolated) parts_->run.make_admissible(parts_->run.state);
  parts_->run.progress = progress;
  if (stage->order == solution.order) parts_->run.lagged = solution.lagged;
  parts_->has_state = true;
}

Outcome Simulation::solve(Observer& observer) {
  Run& run = parts_->started();
  run.observer = [&](const IterationReport& report) {
    return observer.on_iteration(report, *this);
  };
  Outcome outcome = parts_->settings.solver.mode == SolverMode::steady
                        ? solve_steady(run, std::exchange(parts_->has_state, true))
                        : solve_unsteady(run);
  outcome.progress = run.progress;
  outcome.warnings = run.warnings;
  outcome.times = Stopwatch::totals();
  return outcome;
}

Outcome Simulation::solve() {
  struct Silent final : Observer {
    bool on_iteration(const IterationReport& /*report*/, Simulation& /*simulation*/) override {
      return true;
    }
  } silent;
  return solve(silent);
}

void Simulation::update_shock_settings(const ShockSettings& shock) {
  ShockSettings& current = parts_->settings.shock;
  const ShockSettings earlier = std::exchange(current, shock);
  current.method = earlier.method;
  current.widening = earlier.widening;
  if (ShockCapturing* capturing = parts_->started().discretization->shock_capturing())
    capturing->configure();
}

Solution Simulation::solution() {
  Solution solution = parts_->export_with_viscosity(parts_->started().state);
  solution.lagged = export_lagged(parts_->run);
  return solution;
}

Solution Simulation::admissible_solution() {
  Run& run = parts_->started();
  const Field limited = run.discretization->make_field("limited");
  copy(run.state, limited);
  run.make_admissible(limited);
  return parts_->export_with_viscosity(limited);
}

std::vector<double> Simulation::element_residuals() {
  return relative_residuals(parts_->started());
}

std::vector<BoundaryLoads> Simulation::loads() {
  Run& run = parts_->started();
  return boundary_loads(*run.discretization, run.state);
}

std::vector<std::vector<SurfacePoint>> Simulation::surfaces() {
  Run& run = parts_->started();
  return surface_points(*run.discretization, run.state);
}

std::optional<ErrorSources> Simulation::error_sources(bool is_thorough) {
  return find_error_sources(parts_->started(), is_thorough);
}

}  // namespace bowshock
