#include <fmt/core.h>

#include <algorithm>

#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

/// In units of the diameter and the stream's speed.
struct Forces {
  double time;
  double drag;
  double lift;
};

struct Cycle {
  double strouhal = std::nan("");
  double mean_drag = std::nan("");
};

/// Between the last two upward crossings of zero by the lift.
Cycle last_cycle(const std::vector<Forces>& history) {
  Cycle cycle;
  std::optional<double> last_crossing;
  double drag_sum = 0.0;
  int samples = 0;
  for (std::size_t i = 1; i < history.size(); ++i) {
    const Forces& before = history[i - 1];
    const Forces& now = history[i];
    drag_sum += now.drag;
    ++samples;
    if (!(before.lift < 0.0 && now.lift >= 0.0)) continue;
    const double crossing =
        now.time - now.lift * (now.time - before.time) / (now.lift - before.lift);
    if (last_crossing) cycle = {1.0 / (crossing - *last_crossing), drag_sum / samples};
    last_crossing = crossing;
    drag_sum = 0.0;
    samples = 0;
  }
  return cycle;
}

}  // namespace

void shedding(Report& report, Extent extent) {
  ShapeOptions grid;
  grid.cells = choose<std::vector<int>>(extent, {16, 8}, {28, 16});
  grid.degree = 3;
  grid.outer_radius = 60.0;
  Setup setup = cylinder_flow(3, grid, 0.1, 100.0);
  const double speed = setup.settings.freestream.velocity[0];
  // A gust across the wake starts the shedding at once.
  setup.settings.initial.velocity[1] =
      Expression(fmt::format("{} * exp(-(x - 1.5)^2 - y^2)", 0.5 * speed));
  setup.run_until(choose(extent, 30.0, 70.0) / speed);
  SolverSettings& solver = setup.settings.solver;
  solver.integrator = Integrator::esdirk3;
  solver.time_step = choose(extent, 0.5, 0.25) / speed;

  std::vector<Forces> history;
  double least_cfl = HUGE_VAL;
  const Trial trial(setup, [&](const IterationReport& step, const Trial&) {
    const Point force = (2.0 / (speed * speed)) * step.loads.front().force;
    history.push_back({step.progress.time * speed, force[0], force[1]});
    least_cfl = std::min(least_cfl, step.progress.cfl);
  });

  // Qu, Norberg, Davidson, Peng and Wang, J. Fluids Struct. 39 (2013).
  const Cycle cycle = last_cycle(history);
  const double tolerance = choose(extent, 0.15, 0.02);
  report.table("shedding",
               fmt::format("Cylinder at Re 100 and Mach 0.1, by ESDIRK3: the Strouhal number is "
                           "within {:g}% of Qu et al.'s, at 50 times the explicit step or more.",
                           100.0 * tolerance),
               {"P", "Elements", "Steps", "Step over explicit", "Strouhal", "Mean drag"});
  report.row({trial.settings().scheme.order, trial.elements(), trial.iterations(),
              at_least(least_cfl, 50.0), within(cycle.strouhal, 0.1649, tolerance),
              beside(cycle.mean_drag, 1.317)});
  std::vector<std::vector<double>> rows;
  for (const Forces& forces : history) rows.push_back({forces.time, forces.drag, forces.lift});
  report.curve("shedding-forces", "time,drag,lift", rows);
}

}  // namespace bowshock::verify
