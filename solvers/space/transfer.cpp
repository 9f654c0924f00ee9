#include "solvers/space/transfer.hpp"

#include <algorithm>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "core/host_threads.hpp"
#include "physics/model.hpp"
#include "physics/prescription.hpp"

namespace bowshock {
namespace {

/// `element_values(element)` is (variable, point).
template <class ElementValues>
void upload_elements(const Shape& shape, const Field& field, const ElementValues& element_values) {
  std::vector<double> tiled(field.size());
  share_on_host(shape.padded_elements(), [&](int element) {
    const std::vector<double> values = element_values(std::min(element, shape.elements - 1));
    double* to = &tiled[shape.field_index(element, 0, 0)];
    for (std::size_t i = 0; i < values.size(); ++i) to[i * shape.lanes] = values[i];
  });
  upload(tiled, field);
}

std::vector<double> variable_units(const DeviceGrid& space) {
  const SpaceSettings& settings = space.problem.settings;
  return model_of(settings).variable_units(Units(settings), space.grid.shape.dim);
}

}  // namespace

std::vector<Point> solution_positions(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  const ElementMap map(space.problem.part.mesh, space.line.solution_coordinates());
  std::vector<Point> positions(Offset{shape.padded_elements()} * shape.points());
  share_on_host(shape.padded_elements(), [&](int element) {
    Point* to = &positions[Offset{element} * shape.points()];
    for (const MapPoint& point : map(std::min(element, shape.elements - 1))) *to++ = point.position;
  });
  return positions;
}

void fill_field(const DeviceGrid& space, const Field& field, const StateExpression& state,
                const std::string& owner) {
  const Shape& shape = space.grid.shape;
  const Prescription given = prescribe_state(space.problem.settings, state, shape.dim, owner);
  const Model& model = model_of(space.problem.settings);
  const Physics physics = scaled_physics(space.problem.settings);
  const auto values_at = [&](const Point& position) {
    return model.conserved(physics, shape.dim, given(position, 0.0).entries);
  };
  fail_together(space.problem.comm, [&] {
    upload(
        tile_points(shape, shape.points(), shape.variables, solution_positions(space), values_at),
        field);
  });
}

void import_solution(const DeviceGrid& space, const Solution& solution, const Field& field) {
  const Shape& shape = space.grid.shape;
  const std::vector<double> units = variable_units(space);
  const Matrix projection = projection_matrix(
      make_points(PointSet::gauss_legendre, solution.order + 1), space.line.solution_coordinates());
  const Offset given = Offset{shape.variables} * power(solution.order + 1, shape.dim);
  const bool has_same_points = solution.order == shape.n - 1 &&
                               space.problem.settings.scheme.points == PointSet::gauss_legendre;
  upload_elements(shape, field, [&](int element) {
    const auto first = solution.values.begin() + element * given;
    std::vector<double> values(first, first + given);
    if (!has_same_points) values = apply_tensor(projection, shape.dim, std::move(values));
    for (int i = 0; i < shape.element_unknowns(); ++i) {
      values[i] /= units[i / shape.points()];
    }
    return values;
  });
}

std::vector<double> through_si_units(const DeviceGrid& space, std::vector<double> values) {
  const Shape& shape = space.grid.shape;
  const std::vector<double> units = variable_units(space);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double unit = units[i / shape.lanes / shape.points() % shape.variables];
    values[i] = values[i] * unit / unit;
  }
  return values;
}

Solution export_solution(const DeviceGrid& space, const Field& field) {
  const Shape& shape = space.grid.shape;
  const std::vector<double> units = variable_units(space);
  const std::vector<double> tiled = to_host(field);
  Solution solution{shape.n - 1, shape.variables, {}, {}};
  solution.values.reserve(Offset{shape.elements} * shape.element_unknowns());
  for (int element = 0; element < shape.elements; ++element) {
    const double* from = &tiled[shape.field_index(element, 0, 0)];
    for (int i = 0; i < shape.element_unknowns(); ++i) {
      solution.values.push_back(from[Offset{i} * shape.lanes] * units[i / shape.points()]);
    }
  }
  if (space.problem.settings.scheme.points != PointSet::gauss_legendre) {
    const Matrix to_gauss = interpolation_matrix(space.line.solution_coordinates(),
                                                 make_points(PointSet::gauss_legendre, shape.n));
    solution.values = apply_tensor(to_gauss, shape.dim, std::move(solution.values));
  }
  return solution;
}

}  // namespace bowshock
