#include <fmt/core.h>

#include <set>

#include "driver/checks/gas_range.hpp"
#include "io/case/problems.hpp"
#include "verify/cases/random_flows.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

constexpr int most_steps = 150;

struct RandomTally {
  int cases = 0;
  int converged = 0;
  int with_theory = 0;
  int silently_wrong = 0;
  int sound = 0;
  int false_alarms = 0;
};

void add_flow(Report& report, RandomTally& tally, int number, const RandomFlow& flow) {
  Problem problem;
  problem.settings = flow.setup.settings;
  problem.settings.solver.max_iterations = most_steps;
  problem.part = distribute_whole(flow.setup);
  const RunResult result = run(problem, {}, MPI_COMM_WORLD);
  std::set<std::string> codes;
  for (const Warning& warning : result.warnings) {
    if (!is_of_gas_range(warning.code)) codes.insert(warning.code);
  }
  const double ratio = flow.ratio_to_theory ? flow.ratio_to_theory(result, problem) : 1.0;

  ++tally.cases;
  tally.converged += result.converged() ? 1 : 0;
  tally.with_theory += flow.ratio_to_theory ? 1 : 0;
  const bool is_right = std::abs(ratio - 1.0) <= 0.05;
  tally.silently_wrong += result.converged() && codes.empty() && !is_right ? 1 : 0;
  if (flow.is_sound && result.converged()) {
    ++tally.sound;
    tally.false_alarms += codes.empty() ? 0 : 1;
  }
  report.row({number, flow.description, problem.settings.scheme.order,
              fmt::format("{}{}", result.outcome.progress.iteration,
                          result.converged() ? "" : ", stopped"),
              flow.ratio_to_theory ? fmt::format("{:.3f}", ratio) : "",
              case_file::join({codes.begin(), codes.end()})});
}

void start_table(Report& report, const std::string& name) {
  report.table(
      name, "Newton steps to eight orders on defaults, a result over its theory, and the warnings.",
      {"Seed", {"Flow", 72}, "P", "Steps", "Over theory", "Warnings"});
}

void separated_nozzles(Report& report) {
  start_table(report, "separated-nozzles");
  const auto solve = [&](double reynolds_share) {
    RandomTally tally;
    for (int seed = 120; seed < 132; ++seed) {
      Dice dice(seed);
      add_flow(report, tally, seed, overexpanded_nozzle(dice, reynolds_share));
    }
    return tally;
  };
  const RandomTally drawn = solve(1.0);
  const RandomTally thicker = solve(0.03);
  report.table("separated-nozzles-summary",
               "All converge within 150 steps as drawn, and none is wrong without a warning.",
               {"Reynolds number", "Cases", "Converged", "Silently wrong"});
  report.row(
      {"as drawn", drawn.cases,
       unless_listed("separated nozzles that converge", at_least(drawn.converged, drawn.cases)),
       at_most(drawn.silently_wrong, 0)});
  report.row({"3% of that", thicker.cases, thicker.converged, at_most(thicker.silently_wrong, 0)});
}

/// The example's inlet at 35 km, and a steeper one whose boundary layer separates ahead of the lip.
void separated_inlets(Report& report) {
  report.table("inlets", "Inlets at Mach 5 and P2 converge on defaults within 150 steps.",
               {"Ramp, degrees", "Starts", "Steps", "Converged"});
  for (const int angle : {6, 10}) {
    ShapeOptions grid = body_grid(flight_at({}, 8.4634e-3, 236.51, 1541.5, 300.0), 48, 20);
    grid.degree = 1;
    grid.length = 0.2;
    grid.angle = angle;
    const Trial trial(inlet_flow(grid, 2));
    report.row({angle, static_cast<int>(trial.outcome().attempts.size()),
                unless_listed(fmt::format("inlet of {} degrees", angle),
                              at_most(trial.outcome().progress.iteration, most_steps)),
                holds(trial.converged())});
  }
}

}  // namespace

void random_flows(Report& report, Extent extent) {
  RandomTally tally;
  for (const bool is_internal : {true, false}) {
    start_table(report, is_internal ? "random-internal" : "random-external");
    const int first = (is_internal ? 0 : 60);
    for (int seed = first; seed < first + choose(extent, 4, 60); ++seed) {
      Dice dice(seed);
      add_flow(report, tally, seed, (is_internal ? internal_flow : external_flow)(seed, dice));
    }
  }
  report.table(
      "random-summary",
      "At least 98% converge within 150 steps. None converges without a warning and is more "
      "than 5% from its theory. At most 5% of the sound cases that converge draw a warning.",
      {"Cases", "Converged", "With a theory", "Silently wrong", "Sound", "Not warned"});
  report.row(
      {tally.cases, at_least(tally.converged, std::ceil(0.98 * tally.cases)), tally.with_theory,
       at_most(tally.silently_wrong, 0), tally.sound,
       unless_listed(fmt::format("sound random flows of {}, not warned", tally.cases),
                     at_least(tally.sound - tally.false_alarms, std::ceil(0.95 * tally.sound)))});
  if (extent != Extent::full) return;
  separated_nozzles(report);
  separated_inlets(report);
}

}  // namespace bowshock::verify
