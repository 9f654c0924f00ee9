#include "solvers/steady/channel_guess.hpp"

#include <algorithm>

#include "core/analysis/bounding_box.hpp"
#include "core/analysis/sampler.hpp"
#include "core/collective.hpp"
#include "mesh/sides.hpp"
#include "physics/channel_theory.hpp"
#include "physics/model.hpp"
#include "solvers/space/transfer.hpp"
#include "solvers/steady/openings.hpp"
#include "solvers/steady/steady.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

/// The wide end of a nozzle has little of the potential's range, so it takes this many to see it.
constexpr int sections = 4096;

/// The potential over one element.
struct Potential {
  double lowest;
  double highest;
  Point gradient;
  double volume;
};

Settings potential_problem(const Run& run, const Openings& openings) {
  Settings settings;
  settings.physics = {EquationSet::advection_diffusion,
                      run.settings.physics.axisymmetric,
                      {},
                      norm(mesh_box(run.problem.part.mesh, run.problem.comm).extent())};
  settings.scheme.order = 1;
  settings.solver.order_sequencing = false;
  settings.solver.cfl = SolverTuning::highest_cfl;
  settings.solver.tolerance = 1e-9;
  settings.solver.max_iterations = 6;
  settings.linear.tolerance = 1e-4;
  settings.linear.memory_limit_mb = run.settings.linear.memory_limit_mb;
  for (std::size_t b = 0; b < run.settings.boundaries.size(); ++b) {
    const BoundaryType type = run.settings.boundaries[b].type;
    BoundarySettings& boundary = settings.boundaries.emplace_back();
    boundary.type = is_wall(type) ? "symmetry" : type;
    if (openings.ends[b] == Openings::End::none) continue;
    boundary.type = "dirichlet";
    boundary.state.value = openings.ends[b] == Openings::End::inlet ? 0.0 : 1.0;
  }
  return settings;
}

std::vector<Potential> solve_for_potential(const Run& run, const Openings& openings) {
  const Settings settings = potential_problem(run, openings);
  Run scalar(settings, run.problem.part, run.problem.comm);
  scalar.observer = [](const IterationReport&) { return true; };
  scalar.start(1);
  solve_steady(scalar, true);
  const Solution solution = export_solution(scalar.discretization->space(), scalar.state);

  const Mesh& mesh = run.problem.part.mesh;
  const Sampler at_corners(mesh, solution, std::vector{-1.0, 1.0});
  const ElementMap at_center(mesh, std::vector{0.0});
  const int corners = mesh.corners_per_element();
  std::vector<Potential> potentials;
  for (int element = 0; element < mesh.element_count(); ++element) {
    const MapPoint center = at_center(element)[0];
    const double turn = settings.physics.axisymmetric ? center.position[1] : 1.0;
    Potential& own =
        potentials.emplace_back(Potential{1.0, 0.0, {}, corners * center.determinant() * turn});
    const std::vector<Sample> samples = at_corners(element);
    for (int c = 0; c < corners; ++c) {
      const double value = samples[c].values[0];
      own.lowest = std::min(own.lowest, value);
      own.highest = std::max(own.highest, value);
      for (int d = 0; d < mesh.dim; ++d) {
        const double weight = ((c >> d & 1) != 0 ? 1.0 : -1.0) / (corners * center.determinant());
        own.gradient = own.gradient + (weight * value) * center.area_vector(d);
      }
    }
  }
  return potentials;
}

int section_of(double potential) {
  return static_cast<int>(std::clamp(potential * sections, 0.0, sections - 1.0));
}

/// Each is the potential flow's flux over its mean speed there.
std::vector<double> cross_sections(const std::vector<Potential>& potentials, MPI_Comm comm) {
  std::vector<double> volumes(sections);
  std::vector<double> speeds(sections);
  for (const Potential& own : potentials) {
    const int first = section_of(own.lowest);
    const int last = section_of(own.highest);
    for (int k = first; k <= last; ++k) {
      volumes[k] += own.volume / (last - first + 1);
      speeds[k] += own.volume / (last - first + 1) * norm(own.gradient);
    }
  }
  global_sum(volumes, comm);
  global_sum(speeds, comm);
  std::vector<double> areas(sections);
  for (int k = 0; k < sections; ++k) areas[k] = speeds[k] > 0.0 ? volumes[k] / speeds[k] : 0.0;
  // Polynomials meet a boundary's value, and each other, only roughly.
  for (int k = 1; k < sections; ++k) areas[k] = areas[k] > 0.0 ? areas[k] : areas[k - 1];
  for (int k = sections - 1; k-- > 0;) areas[k] = areas[k] > 0.0 ? areas[k] : areas[k + 1];
  return areas;
}

}  // namespace

std::optional<ChannelGuess> guess_channel_flow(const Run& run) {
  const Settings& settings = run.settings;
  const Mesh& mesh = run.problem.part.mesh;
  const Openings openings(settings, mesh, run.problem.comm);
  if (!openings.is_channel) return std::nullopt;
  const std::vector<Potential> potentials = solve_for_potential(run, openings);
  const Channel channel{cross_sections(potentials, run.problem.comm), openings.reservoir,
                        openings.inlet_mach, openings.back_pressure};
  if (!(channel.areas.front() > 0.0)) return std::nullopt;
  const ChannelFlow flow = flow_through(settings.gas, channel);

  ChannelGuess guess{{0, model_of(settings).variables(mesh.dim), {}, {}}, flow.shock.has_value()};
  for (const Potential& own : potentials) {
    Freestream state = flow.states[section_of(0.5 * (own.lowest + own.highest))];
    const double slope = norm(own.gradient);
    state.velocity = (slope > 0.0 ? state.velocity[0] / slope : 0.0) * own.gradient;
    state.carried = settings.freestream.carried;
    const std::vector<double> values = conserved_values(settings.gas, state, mesh.dim);
    guess.solution.values.insert(guess.solution.values.end(), values.begin(), values.end());
  }
  return guess;
}

}  // namespace bowshock
