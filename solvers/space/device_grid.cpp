#include "solvers/space/device_grid.hpp"

#include <limits>

#include "core/collective.hpp"
#include "core/discrete/local_damping.hpp"
#include "core/discrete/tiled_geometry.hpp"
#include "core/error.hpp"
#include "physics/model.hpp"
#include "physics/real_gas/equilibrium.hpp"
#include "physics/units.hpp"

namespace bowshock {

bool captures_shocks(const SpaceSettings& settings) {
  return settings.shock.method != ShockMethod::none && model_of(settings).is_gas();
}

bool has_band(const SpaceSettings& settings) {
  return captures_shocks(settings) && settings.shock.method != ShockMethod::llav &&
         settings.shock.widening && settings.physics.equations == EquationSet::navier_stokes;
}

bool expects_band(const SpaceSettings& settings) {
  return has_band(settings) && captures_in_subsonic_gas(settings);
}

std::vector<int> penalised_planes(const PosedProblem& problem, int order) {
  const SpaceSettings& settings = problem.settings;
  std::vector<int> planes;
  if (problem.part.mesh.dim != 3 || order == 0 || !expects_band(settings)) return planes;
  for (int b = 0; b < static_cast<int>(settings.boundaries.size()); ++b) {
    if (settings.boundaries[b].type == "symmetry") planes.push_back(b);
  }
  return planes;
}

Shape make_shape(const PosedProblem& problem, int order) {
  const Physics physics = scaled_physics(problem.settings);
  const Model& model = model_of(problem.settings);
  Shape shape;
  shape.dim = problem.part.mesh.dim;
  shape.n = order + 1;
  shape.variables = model.variables(shape.dim);
  shape.diffusive =
      physics.viscous || model.source_reads_gradient() || captures_shocks(problem.settings);
  shape.lanes = device().lanes;
  shape.elements = problem.part.mesh.element_count();
  return shape;
}

DeviceGrid::DeviceGrid(const PosedProblem& problem, int order, int lanes)
    : problem(problem),
      line(make_line_operators(problem.settings.scheme, order)),
      metrics(problem.part.mesh, line, problem.settings.physics.axisymmetric),
      faces(problem.part, lanes, problem.comm) {
  Shape& shape = grid.shape;
  shape = make_shape(problem, order);
  shape.lanes = lanes;
  shape.ghosts = faces.halo.count;
  fail_together(problem.comm, [&] {
    if (shape.trace_size() > std::numeric_limits<int>::max()) {
      throw InputError("one rank holds more than 2^31 face values. Run on more ranks.");
    }
  });

  grid.physics = scaled_physics(problem.settings);
  GasTables& tables = grid.physics.tables;
  if (tables.mixture != nullptr) tables.mixture = keep("mixture", std::vector{*tables.mixture});
  if (tables.equilibrium != nullptr) tables.equilibrium = keep("equilibrium", equilibrium_table());
  grid.line = keep("line", std::vector{line});
  grid.separate_flux_points = line.separate_flux_points;
  grid.corner_weights =
      keep("corner_weights", corner_weights(line.solution_coordinates(), shape.dim));
  grid.face_corner_weights =
      keep("face_corner_weights", corner_weights(line.flux_coordinates(), shape.dim - 1));

  measure();

  const Connectivity connectivity(shape, problem.part, faces);
  grid.slots = keep("slots", connectivity.slots);
  grid.corner_slots = keep("corner_slots", connectivity.corner_slots);
  grid.sides = keep("sides", connectivity.sides);
  sides_ = connectivity.sides;
}

void DeviceGrid::measure() {
  const Shape& shape = grid.shape;
  const int order = shape.n - 1;
  const VolumeGeometry volume = tile_volume_geometry(shape, metrics, grid.physics.axisymmetric);
  grid.volume_metrics = replace("volume_metrics", volume.metrics.values);
  grid.volume_places = replace("volume_places", volume.metrics.places);
  grid.masses = replace("masses", volume.masses);
  grid.residual_scales = replace("residual_scales", volume.residual_scales);

  const FaceGeometry face = tile_face_geometry(
      shape, problem.part, faces, metrics,
      {problem.settings.scheme, order, shape.dim, expects_band(problem.settings)},
      grid.physics.axisymmetric);
  grid.face_metrics = replace("face_metrics", face.metrics.values);
  grid.face_places = replace("face_places", face.metrics.places);
  grid.penalty = global_max(face.largest_penalty, problem.comm) * shape.n * shape.n;

  const SchemeSettings& scheme = problem.settings.scheme;
  LocalDamping damping(shape);
  if (grid.physics.axisymmetric && scheme.axis_penalty && order > 0) {
    // The penalty has a switch at DG's correction, which the error estimate's nudge must not throw.
    SchemeSettings chosen = scheme;
    chosen.correction_shift = 0.0;
    add_axis_penalty(damping, make_line_operators(chosen, order), problem.part.mesh, metrics,
                     scheme.points);
  }
  const std::vector<BoundarySettings>& boundaries = problem.settings.boundaries;
  const bool has_layers =
      std::any_of(boundaries.begin(), boundaries.end(),
                  [](const BoundarySettings& each) { return is_no_slip(each.type); });
  for (int b = 0; has_layers && b < static_cast<int>(boundaries.size()); ++b) {
    if (boundaries[b].type == "supersonic-outlet")
      add_outlet_damping(damping, line, problem.part.mesh, metrics, b);
  }
  for (const int plane : penalised_planes(problem, order))
    add_plane_penalty(damping, line, problem.part.mesh, metrics, plane);
  if (!damping.elements.empty()) {
    grid.damping_rates = replace("damping_rates", damping.rates(metrics));
    grid.damped_count = static_cast<int>(damping.elements.size());
    grid.damped_elements = replace("damped_elements", damping.elements);
    grid.damped_places = replace("damped_places", damping.places);
    grid.damping_matrices = replace("damping_matrices", damping.matrices);
  }
}

}  // namespace bowshock
