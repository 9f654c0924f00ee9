#include "solvers/space/loads.hpp"

#include <cstring>

#include "core/collective.hpp"
#include "core/physics/units.hpp"

namespace bowshock {
namespace {

/// The kernels' records, in SI units.
class Records {
 public:
  Records(Discretization& discretization, const Field& state)
      : grid_(discretization.grid()),
        units_(discretization.problem().settings),
        values_(discretization.record_boundaries(state)) {}

  [[nodiscard]] double first(BoundaryRecord record, int face, int point) const {
    return at(record, 0, face, point);
  }
  [[nodiscard]] double last(BoundaryRecord record, int face, int point) const {
    return at(record, grid_.shape.variables - 1, face, point);
  }
  [[nodiscard]] Point momentum(BoundaryRecord record, int face, int point) const {
    Point vector{};
    for (int d = 0; d + 2 < grid_.shape.variables; ++d) vector[d] = at(record, 1 + d, face, point);
    return vector;
  }

  /// The diffusive flux of energy less the stress's work.
  [[nodiscard]] double heat_flux(int face, int point) const {
    const double flux = last(recorded_diffusive_flux, face, point);
    if (grid_.physics.scalar) return flux;
    return flux - dot(momentum(recorded_diffusive_flux, face, point),
                      momentum(recorded_state, face, point)) /
                      first(recorded_state, face, point);
  }

  /// Of the common solution.
  [[nodiscard]] double pressure(int face, int point) const {
    const Point flow = momentum(recorded_state, face, point);
    return (grid_.physics.gas.gamma - 1.0) *
           (last(recorded_state, face, point) -
            0.5 * dot(flow, flow) / first(recorded_state, face, point));
  }

 private:
  [[nodiscard]] double at(BoundaryRecord record, int variable, int face, int point) const {
    const Shape& shape = grid_.shape;
    const Offset place = shape.tiled(
        face - grid_.first_boundary_face, record_count * shape.variables * shape.face_points(),
        (record * shape.variables + variable) * shape.face_points() + point);
    return values_[place] * units_.variable(variable, shape.variables) *
           (record == recorded_state ? 1.0 : units_.speed);
  }

  const Grid& grid_;
  Units units_;
  const std::vector<double>& values_;
};

}  // namespace

std::vector<BoundaryLoads> boundary_loads(Discretization& discretization, const Field& state) {
  const Records records(discretization, state);
  const Settings& settings = discretization.problem().settings;
  const DeviceGrid& space = discretization.space();
  const Shape& shape = space.grid.shape;
  const bool axisymmetric = settings.physics.axisymmetric;
  const double ambient = space.grid.physics.scalar ? 0.0 : settings.freestream.pressure;

  std::vector<BoundaryLoads> loads(space.faces.boundaries.size());
  for (std::size_t b = 0; b < loads.size(); ++b) {
    const FaceRange& range = space.faces.boundaries[b];
    BoundaryLoads& sum = loads[b];
    for (int face = range.first; face < range.first + range.count; ++face) {
      for (int p = 0; p < shape.face_points(); ++p) {
        const FaceMetric& metric = discretization.boundaries().metric(face, p);
        const double area = metric.area * (axisymmetric ? 2.0 * M_PI : 1.0) *
                            tensor_weight(space.line.flux_weights, shape.n, shape.dim - 1, p);
        const Point force =
            area * (records.momentum(recorded_flux, face, p) - ambient * metric.normal);
        sum.force = sum.force + force;
        sum.moment = sum.moment + cross(metric.position - settings.moment_center, force);
        sum.heat_rate += area * records.heat_flux(face, p);
        sum.mass_flow += area * records.first(recorded_flux, face, p);
        sum.area += area;
      }
    }
    if (axisymmetric) {
      // Radial forces cancel round the axis.
      sum.force[1] = 0.0;
      sum.moment = cross(-1.0 * settings.moment_center, sum.force);
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, loads.data(),
                static_cast<int>(loads.size() * sizeof(BoundaryLoads) / sizeof(double)), MPI_DOUBLE,
                MPI_SUM, discretization.problem().comm);
  return loads;
}

std::vector<SurfacePoint> surface_points(Discretization& discretization, const Field& state,
                                         int boundary) {
  const Records records(discretization, state);
  const PosedProblem& problem = discretization.problem();
  const DeviceGrid& space = discretization.space();
  const BoundaryKind kind = discretization.boundaries().kind(boundary);
  const bool is_solid = is_wall(problem.settings.boundaries[boundary].type) &&
                        kind != BoundaryKind::slip_wall_true_normal;
  const bool no_slip = is_no_slip(problem.settings.boundaries[boundary].type);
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
      point.heat_flux = records.heat_flux(face, p);
      if (space.grid.physics.scalar) continue;

      const Point stress = records.momentum(recorded_diffusive_flux, face, p);
      point.shear = stress - dot(stress, metric.normal) * metric.normal;
      // A no-slip wall has no normal viscous stress: what the flux holds of one stands for
      // pressure.
      const Point push = records.momentum(recorded_flux, face, p) - (no_slip ? Point{} : stress);
      point.pressure = is_solid ? dot(push, metric.normal) : records.pressure(face, p);
      point.temperature = records.pressure(face, p) / (records.first(recorded_state, face, p) *
                                                       problem.settings.gas.gas_constant);
    }
  }
  return points;
}

}  // namespace bowshock
