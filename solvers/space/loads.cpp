#include "solvers/space/loads.hpp"

#include "core/analysis/whole_loads.hpp"
#include "core/collective.hpp"
#include "physics/model.hpp"
#include "physics/real_gas/real_gas.hpp"

namespace bowshock {
namespace {

/// What the kernels record on the boundaries.
class Records {
 public:
  Records(Discretization& discretization, const Field& state)
      : grid_(discretization.grid()),
        model_(model_of(discretization.problem().settings)),
        units_(discretization.problem().settings),
        physics_(scaled_physics(discretization.problem().settings)),
        values_(discretization.record_boundaries(state)) {}

  [[nodiscard]] BoundaryFluxes at(const BoundarySettings& boundary, int face, int point) const {
    const Shape& shape = grid_.shape;
    std::vector<double> records(Offset{record_count} * shape.variables);
    const int count = static_cast<int>(records.size());
    for (int i = 0; i < count; ++i) {
      records[i] =
          values_[shape.tiled(face - grid_.first_boundary_face, count * shape.face_points(),
                              i * shape.face_points() + point)];
    }
    BoundaryFluxes fluxes = model_.boundary_fluxes(physics_, units_, shape.dim, records.data());
    // Gas that slides over a wall at rest heats it by friction.
    if (boundary.slips()) fluxes.heat_flux += fluxes.work;
    // A slip wall takes no heat, but for round-off.
    if (boundary.type->role == BoundaryRole::slip_wall) fluxes.heat_flux = 0.0;
    return fluxes;
  }

 private:
  const Grid& grid_;
  const Model& model_;
  Units units_;
  Physics physics_;
  const std::vector<double>& values_;
};

double area_of(const DeviceGrid& space, const FaceMetric& metric, int point) {
  const Shape& shape = space.grid.shape;
  return metric.area * (space.grid.physics.axisymmetric ? 2.0 * M_PI : 1.0) *
         tensor_weight(space.line.flux_weights, shape.n, shape.dim - 1, point);
}

double y_plus_of(const SurfacePoint& point, const GasSettings& gas) {
  if (!(point.pressure > 0.0 && point.temperature > 0.0)) return 0.0;
  const double density = gas.real ? density_at(gas, point.pressure, point.temperature)
                                  : point.pressure / (gas.gas_constant * point.temperature);
  return point.cell_height * std::sqrt(density * norm(point.shear)) /
         dynamic_viscosity(gas, point.temperature);
}

std::vector<BoundaryLoads> loads_of(const Discretization& discretization, const Records& records) {
  const SpaceSettings& settings = discretization.problem().settings;
  const DeviceGrid& space = discretization.space();
  const Shape& shape = space.grid.shape;
  const double ambient = model_of(settings).is_gas() ? settings.freestream.pressure : 0.0;

  std::vector<BoundaryLoads> loads(space.faces.boundaries.size());
  for (std::size_t b = 0; b < loads.size(); ++b) {
    const FaceRange& range = space.faces.boundaries[b];
    BoundaryLoads& sum = loads[b];
    for (int face = range.first; face < range.first + range.count; ++face) {
      for (int p = 0; p < shape.face_points(); ++p) {
        const FaceMetric& metric = discretization.boundaries().metric(face, p);
        const double area = area_of(space, metric, p);
        const BoundaryFluxes fluxes = records.at(settings.boundaries[b], face, p);
        const Point force = area * (fluxes.force - ambient * metric.normal);
        sum.force = sum.force + force;
        sum.moment = sum.moment + cross(metric.position - settings.moment_center, force);
        sum.heat_rate += area * fluxes.heat_flux;
        sum.mass_flow += area * fluxes.mass_flux;
        sum.area += area;
      }
    }
    sum = whole_loads(sum, settings);
  }
  MPI_Allreduce(MPI_IN_PLACE, loads.data(),
                static_cast<int>(loads.size() * sizeof(BoundaryLoads) / sizeof(double)), MPI_DOUBLE,
                MPI_SUM, discretization.problem().comm);
  return loads;
}

std::vector<SurfacePoint> points_of(const Discretization& discretization, const Records& records,
                                    std::size_t boundary) {
  const PosedProblem& problem = discretization.problem();
  const DeviceGrid& space = discretization.space();
  const BoundarySettings& given = problem.settings.boundaries[boundary];
  const bool is_solid = is_wall(given.type) && !given.has_true_normal();
  const FaceRange& range = space.faces.boundaries[boundary];

  std::vector<SurfacePoint> points;
  for (int face = range.first; face < range.first + range.count; ++face) {
    for (int p = 0; p < space.grid.shape.face_points(); ++p) {
      const FaceMetric& metric = discretization.boundaries().metric(face, p);
      SurfacePoint& point = points.emplace_back();
      point.element = problem.part.global_ids[space.faces.faces[face].element];
      point.side = space.faces.faces[face].side;
      point.position = metric.position;
      point.normal = metric.normal;
      point.cell_height = 2.0 / metric.thinness;
      const BoundaryFluxes fluxes = records.at(given, face, p);
      point.area = area_of(space, metric, p);
      point.mass_flux = fluxes.mass_flux;
      point.heat_flux = fluxes.heat_flux;
      point.heat_of_vibration = fluxes.heat_of_vibration;
      point.heat_of_diffusion = fluxes.heat_of_diffusion;
      // A polynomial may undershoot on a wall beside a vacuum, which `assess` warns of.
      point.temperature = std::max(fluxes.temperature, 0.0);

      const Point& stress = fluxes.viscous_force;
      point.shear = stress - dot(stress, metric.normal) * metric.normal;
      // A no-slip wall has no normal viscous stress: what the flux holds of one stands for
      // pressure.
      const Point push = fluxes.force - (is_no_slip(given.type) ? Point{} : stress);
      point.pressure = std::max(is_solid ? dot(push, metric.normal) : fluxes.pressure, 0.0);
      if (is_no_slip(given.type)) point.y_plus = y_plus_of(point, problem.settings.gas);
    }
  }
  return points;
}

}  // namespace

std::vector<BoundaryLoads> boundary_loads(Discretization& discretization, const Field& state) {
  return loads_of(discretization, Records(discretization, state));
}

std::vector<SurfacePoint> surface_points(Discretization& discretization, const Field& state,
                                         int boundary) {
  return points_of(discretization, Records(discretization, state), boundary);
}

std::vector<std::vector<SurfacePoint>> surface_points(Discretization& discretization,
                                                      const Field& state) {
  const Records records(discretization, state);
  std::vector<std::vector<SurfacePoint>> surfaces;
  for (std::size_t b = 0; b < discretization.space().faces.boundaries.size(); ++b)
    surfaces.push_back(points_of(discretization, records, b));
  return surfaces;
}

WallEffects wall_effects(Discretization& discretization, const Field& state) {
  const Records records(discretization, state);
  WallEffects effects{loads_of(discretization, records), {}};
  const DeviceGrid& space = discretization.space();
  for (std::size_t b = 0; b < effects.loads.size(); ++b) {
    std::vector<double>& heat_fluxes = effects.heat_fluxes.emplace_back();
    if (!is_wall(space.problem.settings.boundaries[b].type)) continue;
    const FaceRange& range = space.faces.boundaries[b];
    for (int face = range.first; face < range.first + range.count; ++face) {
      for (int p = 0; p < space.grid.shape.face_points(); ++p)
        heat_fluxes.push_back(records.at(space.problem.settings.boundaries[b], face, p).heat_flux);
    }
  }
  return effects;
}

}  // namespace bowshock
