#include "driver/assess.hpp"

#include <fmt/core.h>

#include "core/analysis/error_estimate.hpp"
#include "core/analysis/probes.hpp"
#include "core/analysis/surface.hpp"
#include "core/collective.hpp"
#include "driver/checks/gas_range.hpp"
#include "driver/checks/openings.hpp"
#include "driver/checks/settling.hpp"
#include "driver/checks/walls.hpp"
#include "driver/stations.hpp"
#include "mesh/sides.hpp"
#include "physics/units.hpp"

namespace bowshock {
namespace {

/// A line may well cross a body or end beyond the mesh, so only most of it counts.
std::optional<std::string> warn_of_line_outside(const LineSample& line, const MeshPart& part,
                                                MPI_Comm comm) {
  const auto outside = static_cast<int>(
      points_outside(part, line_points(line.from, line.to, line.points), comm).size());
  if (2 * outside <= line.points) return std::nullopt;
  return fmt::format(
      "{} of the {} points of the line \"{}\", from {} to {}, are outside the mesh and have no "
      "row; "
      "move its ends, which are in metres",
      outside, line.points, line.name, describe(line.from, part.mesh.dim),
      describe(line.to, part.mesh.dim));
}

std::optional<std::string> warn_of_probe_outside(const Problem& problem, MPI_Comm comm) {
  const std::vector<Point> outside = points_outside(problem.part, problem.output.probes, comm);
  if (outside.empty()) return std::nullopt;
  return "the probe at " + describe(outside[0], problem.part.mesh.dim) +
         " is outside the mesh, which follows the bow shock, and has no row; points are in metres";
}

std::optional<double> find_standoff(const RunResult& result, const Problem& problem,
                                    MPI_Comm comm) {
  StagnationPoint nose;
  for (const BoundaryRecord& wall : result.boundaries) {
    if (wall.stagnation && wall.stagnation->pressure > nose.pressure) nose = *wall.stagnation;
  }
  const Settings& settings = problem.settings;
  if (nose.pressure == 0.0 || freestream_mach(settings) <= 1.0) return std::nullopt;
  return result.shock
             ? distance_to_shock(nose.position, settings.freestream.velocity, *result.shock)
             : distance_to_shock(nose.position, settings, problem.part, result.solution, comm);
}

}  // namespace

RunResult assess(const Problem& problem, Simulation& simulation, const Outcome& outcome,
                 const LayeredMesh* shock, MPI_Comm comm) {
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
  if (is_gas && !settings.gas.real) {
    const VolumeIntegrals integrals{part.mesh, result.solution, comm,
                                    settings.physics.axisymmetric};
    result.entropy_error = integrals.entropy_error(settings.gas, settings.freestream);
  }

  const auto note = [&](const char* code, const std::optional<std::string>& text) {
    if (text) result.warnings.push_back({code, *text});
  };
  std::vector<std::vector<SurfacePoint>> all_points;
  if (is_gas) all_points = simulation.surfaces();
  for (const BoundaryLoads& loads : simulation.loads()) {
    const int b = static_cast<int>(result.boundaries.size());
    const BoundarySettings& boundary = settings.boundaries[b];
    BoundaryRecord& record = result.boundaries.emplace_back();
    record.loads = loads;
    std::vector<SurfacePoint>& points = result.own_points.emplace_back();
    if (is_gas && (imposes_state(boundary.type) || boundary.type->role == BoundaryRole::opening)) {
      record.averages = mass_averages(stations_at(all_points[b], part, result.solution, settings),
                                      settings.gas, comm);
    }
    if (!has_surface(settings, b)) continue;
    points = all_points[b];
    record.peak = peak_heat_flux(points, comm);
    if (norm(settings.freestream.velocity) > 0.0) {
      record.stagnation = find_stagnation(points, part, settings, result.order, comm);
    }
    record.surface = gather_surface(points, part, comm);
    note("vacuum-at-wall", warn_of_vacuum_at_wall(points, boundary.name, comm));
    // Cells too thick for a turbulent layer may be why the run stalled.
    std::optional<std::string> coarseness;
    if (is_turbulent(settings.gas))
      coarseness = warn_of_y_plus(points, boundary.name, result.order, comm);
    if (!coarseness && result.converged())
      coarseness = warn_of_wall_spacing(points, boundary.name, result.order, settings.gas, comm);
    note("wall-spacing", coarseness);
  }
  if (is_gas) {
    const std::vector<Warning> more =
        check_openings(settings, part, result.solution, all_points, outcome.progress.time, comm);
    result.warnings.insert(result.warnings.end(), more.begin(), more.end());
  }
  if (is_gas && result.converged()) {
    for (const Warning& warning :
         check_gas_range(settings, part.mesh, result.solution, all_points, comm))
      result.warnings.push_back(warning);
  }
  if (shock != nullptr) result.shock = shock->surface();
  if (problem.outer_boundary) note("probe-outside-mesh", warn_of_probe_outside(problem, comm));
  result.shock_standoff = find_standoff(result, problem, comm);
  for (const LineSample& line : problem.output.lines)
    note("line-outside-mesh", warn_of_line_outside(line, part, comm));
  if (settings.solver.mode == SolverMode::steady && !result.converged()) {
    result.solution.residuals = simulation.element_residuals();
    diagnose_failure(result, problem, comm);
  }
  return result;
}

}  // namespace bowshock
