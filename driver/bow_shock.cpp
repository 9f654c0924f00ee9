#include "driver/bow_shock.hpp"

#include "driver/terminal.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "mesh/generate/flow_estimates.hpp"
#include "solvers/simulation.hpp"

namespace bowshock {
namespace {

/// A stall below this residual is not the fault of a fitted shock.
constexpr double nearly_fitted = 1e-6;
/// The inflow lies this much further from the wall than a captured shock.
constexpr double room_ahead = 1.3;

/// Inviscid flow at order 1 finds the shock in a few cheap steps, also where the true flow has none
/// that is thin.
Settings scouting(const Problem& problem) {
  Settings settings = problem.settings;
  settings.physics.equations = EquationSet::euler;
  settings.scheme.order = 1;
  settings.shock = {};
  settings.shock.subsonic = false;
  settings.solver = {};
  settings.solver.tolerance = 1e-2;
  settings.solver.max_iterations = 60;
  settings.source.clear();
  for (BoundarySettings& boundary : settings.boundaries) {
    if (is_wall(boundary.type)) boundary = {boundary.name, "slip-wall", {}, {}, {}, {}};
  }
  settings.boundaries[problem.outer_boundary.value()].type = "bow-shock";
  return settings;
}

void align_with_shock(LayeredMesh& layers, const Problem& problem, MPI_Comm comm) {
  const std::vector<double> grown = layers.surface().lengths;
  bool is_found = Simulation(scouting(problem), problem.part, comm, &layers).solve().status ==
                  Status::converged;
  if (is_found) {
    const OuterSurface& shock = layers.surface();
    const auto nearest = std::min_element(shock.lengths.begin(), shock.lengths.end());
    const Point& stagnation = shock.feet[nearest - shock.lengths.begin()];
    const bool is_round = shock.dim == 3 || problem.settings.physics.axisymmetric;
    const Nose nose{*nearest / hypersonic_standoff(is_round), is_round};
    const FlightCondition flight = flight_condition(problem.settings);
    std::vector<double> lengths = shock.lengths;
    for (std::size_t line = 0; line < lengths.size(); ++line)
      lengths[line] = room_ahead * lengths[line] +
                      viscous_margin(flight, nose, norm(shock.feet[line] - stagnation));
    is_found = layers.stretch(lengths);
  }
  if (!is_found) layers.stretch(grown);
}

}  // namespace

void shape_layers(LayeredMesh& layers, const Problem& problem, const RunOptions& options,
                  MPI_Comm comm) {
  if (!options.restart.empty()) {
    const std::optional<std::vector<Point>> nodes =
        read_checkpoint_nodes(options.restart, problem.part, comm);
    if (nodes && layers.follow(*nodes)) return;
  }
  if (!problem.fits_shock) align_with_shock(layers, problem, comm);
}

RunResult run_fitted_or_captured(Problem& problem, const RunOptions& options, MPI_Comm comm) {
  RunResult result = run(problem, options, comm);
  if (!problem.fits_shock || problem.bow == Bow::fitted || result.outcome.was_cut_short ||
      result.has_settled || result.outcome.residual <= nearly_fitted)
    return result;
  std::vector<std::string> overrides = problem.overrides;
  overrides.emplace_back("shock.bow=\"captured\"");
  Terminal(options.log, comm).say("\n== " + overrides.back());
  problem = load_problem(problem.file, overrides, comm);
  problem.doubts.push_back(
      {"shock-captured",
       "the bow shock is captured, since fitting it failed: " + result.outcome.reason});
  RunOptions afresh = options;
  afresh.restart.clear();
  afresh.first_guess = nullptr;
  return run(problem, afresh, comm);
}

}  // namespace bowshock
