#include "solvers/space/boundary_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/mesh/wall_normals.hpp"
#include "core/physics/units.hpp"

namespace bowshock {
namespace {

constexpr double stefan_boltzmann = 5.670374419e-8;

BoundaryKind kind_of(const BoundarySettings& boundary) {
  switch (boundary.type) {
    case BoundaryType::slip_wall:
      return boundary.normal || boundary.reconstruct_normal ? BoundaryKind::slip_wall_true_normal
                                                            : BoundaryKind::slip_wall;
    case BoundaryType::symmetry:
    case BoundaryType::axis:
    case BoundaryType::periodic:
      return BoundaryKind::symmetry;
    case BoundaryType::supersonic_outlet:
      return BoundaryKind::supersonic_outlet;
    case BoundaryType::far_field:
      return BoundaryKind::far_field;
    case BoundaryType::adiabatic_wall:
      return BoundaryKind::adiabatic_wall;
    case BoundaryType::isothermal_wall:
      return BoundaryKind::isothermal_wall;
    case BoundaryType::radiative_wall:
      return BoundaryKind::radiative_wall;
    case BoundaryType::subsonic_inlet:
      return BoundaryKind::subsonic_inlet;
    case BoundaryType::pressure_outlet:
      return BoundaryKind::pressure_outlet;
    case BoundaryType::supersonic_inlet:
    case BoundaryType::dirichlet:
      break;
  }
  return BoundaryKind::dirichlet;
}

bool depends_on_time(const BoundarySettings& boundary) {
  std::vector<Expression> all{boundary.state.density,  boundary.state.pressure,
                              boundary.state.value,    boundary.temperature,
                              boundary.total_pressure, boundary.total_temperature};
  all.insert(all.end(), boundary.state.velocity.begin(), boundary.state.velocity.end());
  all.insert(all.end(), boundary.direction.begin(), boundary.direction.end());
  return std::any_of(all.begin(), all.end(),
                     [](const Expression& e) { return e.depends_on_time(); });
}

/// (face, point), in the order of the FaceList.
std::vector<Point> reconstructed_normals(const DeviceGrid& space, int boundary) {
  std::map<std::pair<int, int>, std::vector<Point>> by_side;
  for (FaceNormals& face : reconstruct_wall_normals(
           space.problem.part, boundary, space.line.flux_coordinates(), space.problem.comm)) {
    by_side[{face.element, face.side}] = std::move(face.normals);
  }
  std::vector<Point> normals;
  const FaceRange& range = space.faces.boundaries[boundary];
  for (int f = range.first; f < range.first + range.count; ++f) {
    const std::vector<Point>& face =
        by_side.at({space.faces.faces[f].element, space.faces.faces[f].side});
    normals.insert(normals.end(), face.begin(), face.end());
  }
  return normals;
}

/// Evaluates one boundary's formulas at one place, and refuses what they cannot mean.
struct Evaluator {
  const BoundarySettings& boundary;
  const Point& position;
  double time;
  int dim;

  void require(bool holds, const char* key, const char* quality) const {
    if (holds) return;
    throw InputError(
        fmt::format("boundary.{}.{}: at ({:g}, {:g}, {:g}) it is not {}. Correct the expression.",
                    boundary.name, key, position[0], position[1], position[2], quality));
  }
  [[nodiscard]] double positive(const Expression& expression, const char* key) const {
    const double value = expression(position, time);
    require(value > 0.0 && std::isfinite(value), key, "a positive number");
    return value;
  }
  [[nodiscard]] Point vector(const VectorExpression& expression, const char* key) const {
    Point value{};
    for (int d = 0; d < dim; ++d) value[d] = expression[d](position, time);
    require(std::isfinite(norm(value)), key, "a number");
    return value;
  }
  [[nodiscard]] Point direction(const VectorExpression& expression, const char* key) const {
    const Point value = vector(expression, key);
    require(norm(value) > 0.0, key, "a direction");
    return (1.0 / norm(value)) * value;
  }
};

}  // namespace

BoundaryData::BoundaryData(DeviceGrid& space) : space_(space) {
  Grid& grid = space.grid;
  const PosedProblem& problem = space.problem;
  const FaceList& list = space.faces;
  grid.first_boundary_face = list.all_boundaries.first;
  for (auto face = list.faces.begin() + grid.first_boundary_face; face != list.faces.end();
       ++face) {
    const std::vector<FaceMetric> points = space.metrics.face(face->element, face->side);
    metrics_.insert(metrics_.end(), points.begin(), points.end());
  }

  reconstructed_normals_.resize(list.boundaries.size());
  for (int b = 0; b < static_cast<int>(list.boundaries.size()); ++b) {
    const BoundarySettings& boundary = problem.settings.boundaries[b];
    kinds_.push_back(kind_of(boundary));
    if (depends_on_time(boundary)) changing_.push_back(b);
    if (boundary.reconstruct_normal) {
      reconstructed_normals_[b] = reconstructed_normals(space, b);
    }
  }

  values_.resize(metrics_.size() * grid.shape.variables);
  fail_together(problem.comm, [&] {
    for (int b = 0; b < static_cast<int>(kinds_.size()); ++b) evaluate(b, 0.0);
  });
  imposed_ = to_device("bowshock::grid::imposed", values_);
  grid.imposed = imposed_.data();
  std::vector<BoundaryKind> tile_kinds;
  for (std::size_t b = 0; b < kinds_.size(); ++b)
    tile_kinds.insert(tile_kinds.end(), grid.shape.tiles_for(list.boundaries[b].count), kinds_[b]);
  grid.boundary_kinds = space.keep("boundary_kinds", tile_kinds);
}

void BoundaryData::set_time(double time) {
  if (changing_.empty()) return;
  fail_together(space_.problem.comm, [&] {
    for (const int boundary : changing_) evaluate(boundary, time);
  });
  upload(values_, imposed_);
}

const FaceMetric& BoundaryData::metric(int face, int point) const {
  const Grid& grid = space_.grid;
  return metrics_[Offset{face - grid.first_boundary_face} * grid.shape.face_points() + point];
}

void BoundaryData::evaluate(int boundary, double time) {
  const Shape& shape = space_.grid.shape;
  const FaceRange& range = space_.faces.boundaries[boundary];
  for (int i = 0; i < shape.tiles_for(range.count) * shape.lanes; ++i) {
    for (int point = 0; point < shape.face_points(); ++point) {
      const std::vector<double> values =
          values_at(boundary, std::min(i, range.count - 1), point, time);
      for (int v = 0; v < shape.variables; ++v) {
        values_[shape.tiled(range.first + i - space_.grid.first_boundary_face,
                            shape.variables * shape.face_points(),
                            v * shape.face_points() + point)] = values[v];
      }
    }
  }
}

std::vector<double> BoundaryData::values_at(int boundary, int face, int point, double time) const {
  const Settings& settings = space_.problem.settings;
  const BoundarySettings& given = settings.boundaries[boundary];
  const Shape& shape = space_.grid.shape;
  const Point& position = metric(space_.faces.boundaries[boundary].first + face, point).position;
  const BoundaryKind kind = kinds_[boundary];
  if (kind == BoundaryKind::dirichlet || kind == BoundaryKind::far_field) {
    return scaled_state(settings, given.state, shape.dim, position, time, "boundary." + given.name);
  }
  if (space_.grid.physics.scalar) return {0.0};

  // In the order of BoundaryPoint's accessors.
  double pressure = 0.0;
  Point vector{};
  double thermal = 0.0;
  const Units units(settings);
  const Evaluator at{given, position, time, shape.dim};
  if (is_no_slip(given.type))
    vector = (1.0 / units.speed) * at.vector(given.state.velocity, "velocity");
  if (kind == BoundaryKind::isothermal_wall) {
    thermal = at.positive(given.temperature, "temperature") / units.temperature;
  } else if (kind == BoundaryKind::radiative_wall) {
    thermal = given.emissivity * stefan_boltzmann * std::pow(units.temperature, 4) /
              (units.pressure() * units.speed);
  } else if (kind == BoundaryKind::subsonic_inlet) {
    pressure = at.positive(given.total_pressure, "total_pressure") / units.pressure();
    thermal = at.positive(given.total_temperature, "total_temperature") / units.temperature;
    vector = at.direction(given.direction, "direction");
  } else if (kind == BoundaryKind::pressure_outlet) {
    pressure = at.positive(given.state.pressure, "pressure") / units.pressure();
  } else if (kind == BoundaryKind::slip_wall_true_normal) {
    vector = given.normal
                 ? at.direction(*given.normal, "normal")
                 : reconstructed_normals_[boundary][Offset{face} * shape.face_points() + point];
  }
  std::vector<double> values{pressure};
  values.insert(values.end(), vector.begin(), vector.begin() + shape.dim);
  values.push_back(thermal);
  return values;
}

}  // namespace bowshock
