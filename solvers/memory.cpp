#include "solvers/memory.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/discrete/local_damping.hpp"
#include "kernels/backend/workspace.hpp"
#include "kernels/jacobian/blocks.hpp"
#include "solvers/machine.hpp"
#include "solvers/simulation.hpp"
#include "solvers/space/device_grid.hpp"

namespace bowshock {
namespace {

constexpr double megabyte = 1024.0 * 1024.0;

/// Of the elements, from a sample.
double curved_share(const PosedProblem& problem) {
  const Mesh& mesh = problem.part.mesh;
  const Metrics metrics(mesh, make_line_operators(problem.settings.scheme, 0),
                        problem.settings.physics.axisymmetric);
  double curved = 0.0;
  double sampled = 0.0;
  for (int element = 0; element < mesh.element_count(); element += 1 + mesh.element_count() / 256) {
    curved += metrics.is_uniform(element) ? 0.0 : 1.0;
    sampled += 1.0;
  }
  return curved / std::max(sampled, 1.0);
}

/// What a GPU's teams need where shared memory is too small, and the assembly between launches.
double scratch_bytes(const Grid& grid, bool is_implicit) {
  if (device().is_host) return 0.0;
  const Shape& shape = grid.shape;
  const Offset of_team =
      Offset{is_implicit ? 2 : 1} * (shape.dim + 1) * shape.element_unknowns() * shape.lanes;
  double doubles = double(of_team) * backend::roaming_teams(shape.elements, of_team);
  if (is_implicit) {
    const Offset of_element = assembly_scratch_doubles(grid);
    doubles += double(of_element) * backend::handed_over_at_once(shape.elements, of_element);
  }
  return 8.0 * doubles;
}

/// Of the penalty on planes of symmetry. That on an axis or an outlet is too little to count.
double damping_bytes(const PosedProblem& problem, const Shape& shape) {
  const std::vector<int>& sides = problem.part.mesh.side_boundaries;
  double faces = 0.0;
  for (const int plane : penalised_planes(problem, shape.n - 1))
    faces += static_cast<double>(std::count(sides.begin(), sides.end(), plane));
  return 8.0 * faces * damped_kinds(shape.dim) * shape.points() * shape.points();
}

struct Footprint {
  double on_device;
  /// Copies that pass through the host: the geometry at first, and results.
  double on_host;
};

/// All that a solve allocates but the linear solver.
Footprint discretization_footprint(const PosedProblem& problem, const Settings& settings,
                                   int order) {
  const Shape shape = make_shape(problem, order);
  const bool axisymmetric = settings.physics.axisymmetric;
  const bool is_implicit = !is_explicit(settings.solver.integrator);
  // The state, the scheme's own fields, and a limited copy while results are written.
  const double fields = 1 +
                        (!is_implicit                                 ? 3
                         : settings.solver.mode == SolverMode::steady ? 4
                                                                      : 9) +
                        1;
  const double face_points = shape.dim * shape.face_points();
  const double metrics = shape.points() * VolumeComponent{shape.dim}.count(axisymmetric) +
                         face_points * FaceComponent{shape.dim}.count(axisymmetric);
  const double corners =
      shape.corners() * ((captures_shocks(settings) ? 3.0 * shape.dim + 5.0 : 1.0) +
                         (has_band(settings) ? shape.corners() + 8.0 : 0.0));
  const double geometry = curved_share(problem) * metrics + shape.points() + 2.0 * face_points;
  // A source that changes keeps its positions too.
  const double source =
      settings.source.empty() ? 0.0 : (shape.variables + shape.dim) * shape.points();
  const double per_element = source + fields * shape.element_unknowns() +
                             (is_implicit ? 3.0 : 1.0) * shape.sides() * shape.side_entries() +
                             geometry + corners + 4.0 * shape.sides();
  const double copies =
      2.0 * shape.element_unknowns() + (device().is_host ? 0.0 : geometry + corners);
  return {global_sum(8.0 * per_element * shape.padded_elements() + damping_bytes(problem, shape) +
                         scratch_bytes({shape, scaled_physics(settings)}, is_implicit),
                     problem.comm),
          global_sum(8.0 * copies * shape.padded_elements(), problem.comm)};
}

double discretization_bytes(const PosedProblem& problem, const Settings& settings, int order) {
  const Footprint footprint = discretization_footprint(problem, settings, order);
  return footprint.on_device + (device().is_host ? footprint.on_host : 0.0);
}

}  // namespace

MemoryBudget measure_memory(const LinearSettings& settings, MPI_Comm comm) {
  MemoryBudget budget;
  budget.used = device().is_host ? global_sum(resident_bytes(), comm) : 0.0;
  budget.limit = budget.used + available_on_device(comm);
  if (const auto limit = settings.memory_limit_mb) budget.limit = *limit * megabyte;
  return budget;
}

double least_bytes(const Settings& settings, double unknowns) {
  constexpr double own_fields = 5.0;
  const double krylov =
      is_explicit(settings.solver.integrator) ? 0 : settings.linear.restart.value_or(short_restart);
  return 8.0 * unknowns * (own_fields + krylov);
}

LinearPlan plan_within(const PosedProblem& problem, const Settings& settings, int order,
                       const MemoryBudget& budget) {
  return plan_linear_solver(
      problem, settings, order,
      0.9 * budget.limit - budget.used - discretization_bytes(problem, settings, order));
}

MemoryEstimate estimate_memory(const Settings& settings, const MeshPart& part, MPI_Comm comm) {
  const PosedProblem problem{settings, part, comm};
  const int order = settings.scheme.order;
  const MemoryBudget budget = measure_memory(settings.linear, comm);
  double bytes = budget.used + discretization_bytes(problem, settings, order);
  if (!is_explicit(settings.solver.integrator)) {
    bytes += linear_solver_bytes(problem, order, plan_within(problem, settings, order, budget));
  }
  if (device().is_host) return {bytes / megabyte, budget.limit / megabyte, false};

  const double resident = global_sum(resident_bytes(), comm);
  const double copies = discretization_footprint(problem, settings, order).on_host;
  const double room = available_on_host(comm);
  if (copies > room) return {(resident + copies) / megabyte, (resident + room) / megabyte, false};
  return {bytes / megabyte, budget.limit / megabyte, true};
}

}  // namespace bowshock
