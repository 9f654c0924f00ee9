#include "driver/assess.hpp"

#include "core/analysis/error_estimate.hpp"
#include "core/analysis/surface.hpp"
#include "core/collective.hpp"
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

  const auto note = [&](const std::optional<std::string>& warning) {
    if (warning) result.warnings.push_back(*warning);
  };
  for (const BoundaryLoads& loads : simulation.loads()) {
    const int b = static_cast<int>(result.boundaries.size());
    const BoundarySettings& boundary = settings.boundaries[b];
    BoundaryRecord& record = result.boundaries.emplace_back();
    record.loads = loads;
    if (is_gas && boundary.type == BoundaryType::supersonic_inlet) {
      note(warn_of_shock_at_inlet(part.mesh, result.solution, settings, b, outcome.progress.time,
                                  comm));
    }
    if (!has_surface(settings, b)) continue;
    const std::vector<SurfacePoint> points = simulation.surface(b);
    record.surface = gather_surface(points, part, comm);
    if (!result.converged()) continue;
    note(warn_of_wall_spacing(points, boundary.name, result.order, settings.gas, comm));
    estimate_errors(record, b, result, problem);
  }
  return result;
}

}  // namespace bowshock
