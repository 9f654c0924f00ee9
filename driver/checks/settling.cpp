#include "driver/checks/settling.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/analysis/bounding_box.hpp"
#include "core/collective.hpp"
#include "io/case/problems.hpp"
#include "mesh/sides.hpp"

namespace bowshock {
namespace {

/// The restless elements are those within this factor of the largest residual.
constexpr double restless_range = 30.0;
/// They make a region if they are no more than this share of the mesh.
constexpr double region_share = 0.2;
/// A load has settled if it moves by less than this share.
constexpr double movement_allowed = 3e-3;
/// At a lower residual the last step says nothing of the next, which is far smaller.
constexpr double telling_residual = 1e-6;

struct Region {
  Point peak{};
  BoundingBox box;
  double elements = 0.0;
  std::vector<std::string> boundaries;
};

Region restless_region(const Mesh& mesh, const std::vector<double>& residuals, MPI_Comm comm) {
  Region region;
  double largest = 0.0;
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (residuals[element] <= largest) continue;
    largest = residuals[element];
    region.peak = element_center(mesh, element);
  }
  region.peak = place_of_greatest(largest, region.peak, comm);
  largest = global_max(largest, comm);

  std::vector<double> faces(mesh.boundary_names.size());
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (residuals[element] * restless_range < largest) continue;
    region.elements += 1.0;
    const BoundingBox own = element_box(mesh, element);
    region.box.include(own.lower);
    region.box.include(own.upper);
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(element, side) >= 0) faces[mesh.boundary(element, side)] += 1.0;
    }
  }
  region.box.merge(comm);
  region.elements = global_sum(region.elements, comm);
  global_sum(faces, comm);
  for (std::size_t b = 0; b < faces.size(); ++b) {
    if (faces[b] > 0.0) region.boundaries.push_back('"' + mesh.boundary_names[b] + '"');
  }
  return region;
}

std::string what_was_tried(const Outcome& outcome) {
  std::vector<std::string> attempts;
  for (const StartResult& attempt : outcome.attempts) {
    attempts.push_back(fmt::format("the {} start ({} steps, to order {})", attempt.start,
                                   attempt.iterations, attempt.order));
  }
  return case_file::join(attempts);
}

std::string what_to_try(const RunResult& result, const Settings& settings) {
  if (result.outcome.was_cut_short)
    return "go on with --restart, and allow more iterations or time";
  if (settings.solver.cfl || settings.solver.start != Start::automatic)
    return "remove solver.cfl and solver.start, so that the solver may choose";
  if (result.outcome.status == Status::diverged)
    return "check the boundary conditions and the mesh there, or lower scheme.order";
  return "refine the mesh there; if the flow there has no steady state, restart with solver.mode = "
         "\"unsteady\"";
}

/// The largest share by which `change` moves the force or the heat rate of a wall. A load that
/// cancels over the wall is taken as a thousandth of what it would be if it did not.
double movement(const BoundaryLoads& change, const BoundaryRecord& wall, const Settings& settings,
                bool passes_heat) {
  constexpr double least_size = 1e-3;
  const Freestream& stream = settings.freestream;
  const double push = 0.5 * stream.density * dot(stream.velocity, stream.velocity);
  const double least = least_size * wall.loads.area;
  const double force =
      std::max(norm(wall.loads.force), least * (push > 0.0 ? push : stream.pressure));
  const double heat = std::max(std::abs(wall.loads.heat_rate), least * std::abs(wall.peak->value));
  return std::max(norm(change.force) / force,
                  passes_heat && heat > 0.0 ? std::abs(change.heat_rate) / heat : 0.0);
}

}  // namespace

void diagnose_failure(RunResult& result, const Problem& problem, MPI_Comm comm) {
  const Mesh& mesh = problem.part.mesh;
  const Region region = restless_region(mesh, result.solution.residuals, comm);
  result.largest_residual_at = region.peak;
  const bool is_local = !result.outcome.was_cut_short &&
                        region.elements <= region_share * static_cast<double>(result.elements);
  std::string text = "the residual is largest at " + describe(region.peak, mesh.dim);
  if (is_local) {
    text += fmt::format(
        ", and lies in {:.0f} of the {} elements, between {} and {}{}", region.elements,
        result.elements, describe(region.box.lower, mesh.dim), describe(region.box.upper, mesh.dim),
        region.boundaries.empty() ? "" : ", beside " + case_file::join(region.boundaries));
  }
  result.warnings.push_back(
      {is_local ? "unsettled-region" : "unconverged",
       fmt::format("{}. The field \"residual\" shows it. The solver tried {}; {}", text,
                   what_was_tried(result.outcome), what_to_try(result, problem.settings))});
}

void check_loads(RunResult& result, const Problem& problem, const RecentLoads& recent,
                 const std::optional<ErrorSources>& sources) {
  const Settings& settings = problem.settings;
  const bool has_step = sources && !sources->resolution.empty();
  if (!has_step && result.converged() && result.outcome.residual < telling_residual) return;
  std::vector<std::string> moving;
  for (std::size_t b = 0; b < result.boundaries.size(); ++b) {
    const BoundaryRecord& wall = result.boundaries[b];
    if (!wall.peak) continue;
    const auto share_of = [&](const BoundaryLoads& change) {
      return movement(change, wall, settings, settings.boundaries[b].passes_heat());
    };
    double share = 0.0;
    if (has_step && !sources->iteration.loads.empty())
      share = share_of(sources->iteration.loads[b]);
    const std::size_t window = result.converged() ? 2 : recent.size();
    for (std::size_t back = 1; !has_step && back <= std::min(window, recent.size()); ++back) {
      const BoundaryLoads& earlier = recent[recent.size() - back][b];
      share = std::max(share, share_of({earlier.force - wall.loads.force,
                                        {},
                                        earlier.heat_rate - wall.loads.heat_rate}));
    }
    const std::string& name = settings.boundaries[b].name;
    if (!has_step && recent.size() < 2) {
      moving.push_back(fmt::format("\"{}\" (too few steps to tell)", name));
    } else if (share > movement_allowed) {
      moving.push_back(fmt::format("\"{}\" (by {:.2g}%)", name, 100.0 * share));
    }
  }
  if (moving.empty()) return;
  result.warnings.push_back(
      {"loads-unsettled",
       fmt::format("the force or heat rate still moves on {}; {}", case_file::join(moving),
                   result.converged() ? "lower solver.tolerance" : "do not rely on it there")});
}

}  // namespace bowshock
