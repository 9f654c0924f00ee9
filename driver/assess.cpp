#include "driver/assess.hpp"

#include "core/analysis/error_estimate.hpp"
#include "core/analysis/surface.hpp"
#include "core/collective.hpp"
#include "driver/monitor.hpp"
#include "driver/warnings.hpp"
#include "io/output/coefficients.hpp"

namespace bowshock {
namespace {

void estimate_errors(BoundaryRecord& wall, std::size_t boundary, const RunRecord& record,
                     const Case& setup) {
  std::vector<BoundaryLoads> sequence;
  for (const OrderResult& lower : record.outcome.orders) {
    if (lower.order < record.order) sequence.push_back(lower.loads[boundary]);
  }
  sequence.push_back(wall.loads);

  std::vector<double> drags;
  std::vector<double> heat_rates;
  for (const BoundaryLoads& loads : sequence) {
    if (const auto cd = load_coefficients(loads, setup).cd) drags.push_back(*cd);
    heat_rates.push_back(loads.heat_rate);
  }
  wall.cd_error = estimate_error(drags);
  wall.heat_rate_error = estimate_error(heat_rates);
}

}  // namespace

RunResult assess(const Problem& problem, Simulation& simulation, const Outcome& outcome,
                 MPI_Comm comm) {
  const Settings& settings = problem.settings;
  const MeshPart& part = problem.part;
  RunResult result;
  result.outcome = outcome;
  result.solution = simulation.admissible_solution();
  result.order = result.solution.order;
  result.elements = part.global_element_count;
  result.unknowns = count_unknowns(problem, result.order);
  result.ranks = size_of(comm);
  const bool is_gas = settings.physics.equations != EquationSet::advection_diffusion;
  if (is_gas) {
    const VolumeIntegrals integrals{part.mesh, result.solution, comm,
                                    settings.physics.axisymmetric};
    result.entropy_error = integrals.entropy_error(settings.gas, settings.freestream);
  }

  const auto note = [&](const char* code, const std::optional<std::string>& text) {
    if (text) result.warnings.push_back({code, *text});
  };
  for (const BoundaryLoads& loads : simulation.loads()) {
    const int b = static_cast<int>(result.boundaries.size());
    const BoundarySettings& boundary = settings.boundaries[b];
    BoundaryRecord& record = result.boundaries.emplace_back();
    record.loads = loads;
    if (is_gas && boundary.type == "supersonic-inlet") {
      note("shock-at-inflow", warn_of_shock_at_inlet(part.mesh, result.solution, settings, b,
                                                     outcome.progress.time, comm));
    }
    if (!has_surface(settings, b)) continue;
    const std::vector<SurfacePoint> points = simulation.surface(b);
    record.surface = gather_surface(points, part, comm);
    note("vacuum-at-wall", warn_of_vacuum_at_wall(points, boundary.name, comm));
    if (!result.converged()) continue;
    note("wall-spacing",
         warn_of_wall_spacing(points, boundary.name, result.order, settings.gas, comm));
    estimate_errors(record, b, result, problem);
  }
  return result;
}

void estimate_errors_from_next_order(RunResult& result, const Problem& problem,
                                     const RunOptions& options, MPI_Comm comm) {
  Settings settings = problem.settings;
  ++settings.scheme.order;
  settings.solver.order_sequencing = false;
  Simulation simulation(settings, problem.part, comm);
  simulation.restart(result.solution, {});
  Terminal(options.log, comm).say("\nthe next order, for the error estimate");
  Monitor monitor(problem, options, nullptr, comm);
  if (simulation.solve(monitor).status != Status::converged) {
    result.warnings.push_back(
        {"estimate-unconverged",
         "the next order did not converge, so the error estimate is from the lower ones"});
    return;
  }

  const std::vector<BoundaryLoads> better = simulation.loads();
  for (std::size_t b = 0; b < better.size(); ++b) {
    if (!has_surface(settings, b)) continue;
    BoundaryRecord& wall = result.boundaries[b];
    const auto cd = load_coefficients(wall.loads, problem).cd;
    if (cd) wall.cd_error = std::abs(*cd - *load_coefficients(better[b], problem).cd);
    wall.heat_rate_error = std::abs(wall.loads.heat_rate - better[b].heat_rate);
  }
}

}  // namespace bowshock
