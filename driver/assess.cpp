#include "driver/assess.hpp"

#include "core/analysis/error_estimate.hpp"
#include "core/analysis/surface.hpp"
#include "core/collective.hpp"
#include "driver/warnings.hpp"

namespace bowshock {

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
    std::vector<SurfacePoint>& points = result.own_points.emplace_back();
    if (!has_surface(settings, b)) continue;
    points = simulation.surface(b);
    record.peak = peak_heat_flux(points, comm);
    record.surface = gather_surface(points, part, comm);
    note("vacuum-at-wall", warn_of_vacuum_at_wall(points, boundary.name, comm));
    if (!result.converged()) continue;
    note("wall-spacing",
         warn_of_wall_spacing(points, boundary.name, result.order, settings.gas, comm));
  }
  return result;
}

}  // namespace bowshock
