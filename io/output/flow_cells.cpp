#include "io/output/flow_cells.hpp"

#include <algorithm>

#include "core/analysis/sampler.hpp"
#include "core/analysis/surface.hpp"
#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "core/host_threads.hpp"
#include "io/output/tables.hpp"
#include "physics/model.hpp"

namespace bowshock {
namespace {

/// Hands `values` out to the first arrays in turn.
void append_point(std::vector<LagrangeCells::Array>& arrays, const std::vector<double>& values) {
  auto value = values.begin();
  for (auto array = arrays.begin(); value != values.end(); ++array) {
    array->values.insert(array->values.end(), value, value + array->components);
    value += array->components;
  }
}

std::vector<double> gas_values(const GasSettings& gas, const Values& conserved) {
  const auto [density, velocity, pressure, temperature, mach, carried] = flow_state(gas, conserved);
  std::vector<double> values{density,  velocity[0], velocity[1], velocity[2],
                             pressure, temperature, mach};
  values.insert(values.end(), carried.begin(), carried.end());
  return values;
}

bool is_never_negative(const std::string& column) {
  return column == "pressure" || column == "temperature" || column == "heat_flux_error" ||
         column == "y_plus";
}

LagrangeCells::Array viscosity_array(const Mesh& mesh, const Solution& solution,
                                     const std::vector<double>& nodes) {
  LagrangeCells::Array array{"artificial_viscosity"};
  const Matrix linear = interpolation_matrix({-1.0, 1.0}, nodes);
  const std::vector<double>& corners = solution.artificial_viscosity;
  for (auto first = corners.begin(); first != corners.end(); first += mesh.corners_per_element()) {
    const std::vector<double> values =
        apply_tensor(linear, mesh.dim, {first, first + mesh.corners_per_element()});
    array.values.insert(array.values.end(), values.begin(), values.end());
  }
  return array;
}

}  // namespace

LagrangeCells volume_cells(const Mesh& mesh, const Solution& solution, const Settings& settings,
                           MPI_Comm comm) {
  LagrangeCells cells{mesh.dim, std::max(solution.order, 1), {}, {{"value"}}};
  const bool is_gas = solution.variables > 1;
  if (is_gas) {
    cells.arrays = {{"density"}, {"velocity", 3}, {"pressure"}, {"temperature"}, {"mach"}};
    for (const std::string& name : carried_names(settings.gas)) cells.arrays.push_back({name});
  }

  const std::vector<double> nodes = make_points(PointSet::equidistant, cells.order + 1);
  const Sampler sampler(mesh, solution, nodes);
  const ElementValues polynomials(solution, mesh.dim, settings.gas);
  const auto shown_in = [&](int element) {
    std::vector<Sample> samples = sampler(element);
    for (Sample& sample : samples) {
      if (is_gas)
        sample.values = gas_values(settings.gas, polynomials.positive(element, sample.values));
    }
    return samples;
  };
  make_on_host(mesh.element_count(), shown_in, [&](const std::vector<Sample>& samples) {
    for (const auto& [map, values] : samples) {
      cells.points.push_back(map.position);
      append_point(cells.arrays, values);
    }
  });
  if (global_max(solution.artificial_viscosity.empty() ? 0.0 : 1.0, comm) > 0.0) {
    cells.arrays.push_back(viscosity_array(mesh, solution, nodes));
    cells.arrays.back().values.resize(cells.points.size());
  }
  if (global_max(solution.residuals.empty() ? 0.0 : 1.0, comm) > 0.0) {
    std::vector<double>& values =
        cells.arrays.emplace_back(LagrangeCells::Array{"residual"}).values;
    for (const double residual : solution.residuals)
      values.insert(values.end(), power(cells.order + 1, mesh.dim), residual);
  }
  return cells;
}

LagrangeCells wall_cells(const MeshPart& part, const std::vector<SurfacePoint>& points, int order,
                         bool with_errors, const Settings& settings) {
  LagrangeCells cells{2, std::max(order, 1), {}, {}};
  // A coefficient that the free stream does not define gets no array.
  SurfacePoint sample;
  if (with_errors) sample.heat_flux_error = 0.0;
  const std::vector<Cell> defined = surface_cells(sample, settings);
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < defined.size(); ++column) {
    // A point's share of the area means nothing at other points.
    if (!defined[column] || surface_columns[column] == "area") continue;
    columns.push_back(column);
    cells.arrays.push_back({surface_columns[column]});
  }

  const std::vector<double> nodes = make_points(PointSet::equidistant, cells.order + 1);
  const Matrix to_nodes =
      interpolation_matrix(make_points(settings.scheme.flux_points, order + 1), nodes);
  for (const FacePoints& face : faces_of(points, part)) {
    for (const MapPoint& node : ElementMap(part.mesh, side_grid(face.side, nodes))(face.element)) {
      cells.points.push_back(node.position);
    }
    std::vector<std::vector<Cell>> rows;
    for (std::size_t p = 0; p < face.count; ++p) {
      rows.push_back(surface_cells(points[face.first + p], settings));
    }
    for (std::size_t a = 0; a < columns.size(); ++a) {
      std::vector<double> values;
      for (const std::vector<Cell>& row : rows) values.push_back(row[columns[a]].value_or(0.0));
      values = apply_tensor(to_nodes, 2, values);
      // Extrapolation to a face's corners may overshoot.
      if (is_never_negative(cells.arrays[a].name)) {
        for (double& value : values) value = std::max(value, 0.0);
      }
      cells.arrays[a].values.insert(cells.arrays[a].values.end(), values.begin(), values.end());
    }
  }
  return cells;
}

}  // namespace bowshock
