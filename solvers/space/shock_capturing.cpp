#include "solvers/space/shock_capturing.hpp"

#include <algorithm>

#include "core/physics/units.hpp"

namespace bowshock {
namespace {

Halo mean_halo(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  std::vector<int> sources;
  std::vector<int> targets;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const int element = space.faces.faces[space.faces.halo.first + ghost].element;
    sources.push_back(static_cast<int>(shape.tiled(element, shape.variables)));
    targets.push_back(
        static_cast<int>(shape.tiled(shape.padded_elements() + ghost, shape.variables)));
  }
  return {space.faces.neighborhood, sources, targets, shape.variables, shape.lanes};
}

/// Entry (i, j), at one corner, of the tensor that has the element's length along each of its
/// edges.
double length_tensor(const std::vector<MapPoint>& corners, int corner, int dim, bool axisymmetric,
                     int i, int j) {
  const std::array<Point, 3>& edges = corners[corner].tangents;
  double shortest = norm(edges[0]);
  for (int d = 1; d < dim; ++d) shortest = std::min(shortest, norm(edges[d]));
  // A cross term on the axis would drive a flux out of it, which digs a hole in the heat flux.
  if (axisymmetric && i != j && corners[corner].position[1] < 1e-9 * shortest) return 0.0;
  double entry = 0.0;
  for (int d = 0; d < dim; ++d) {
    // Between the corners, a long edge that turns leaks into the short direction. That would ripple
    // the shock, so such an edge counts for less.
    constexpr double allowed_leak = 0.01;
    const Point& far_edge = corners[corner ^ (1 << d)].tangents[d];
    const double turn = norm(cross(edges[d], far_edge)) / (norm(edges[d]) * norm(far_edge));
    const double excess = norm(edges[d]) - shortest;
    const double length =
        shortest + excess / (1.0 + excess * turn * turn / (allowed_leak * shortest));
    entry += 2.0 * length * edges[d][i] * edges[d][j] / dot(edges[d], edges[d]);
  }
  return entry;
}

/// The paper's f(P): c times two less the widest gap between solution points.
double llav_length_factor(const ShockSettings& shock, const LineOperators& line, double mach) {
  double widest = 0.0;
  for (int i = 1; i < line.n; ++i) widest = std::max(widest, line.points[i] - line.points[i - 1]);
  const double c = shock.thickness
                       ? 0.027 * *shock.thickness * std::max(mach - 1.0, 0.0) / std::max(mach, 1.0)
                       : shock.c;
  return c * (2.0 - widest);
}

}  // namespace

ShockCapturing::ShockCapturing(DeviceGrid& space)
    : space_(space), average_(space), mean_halo_(mean_halo(space)) {
  const ShockSettings& settings = space.problem.settings.shock;
  // P0 has no modes to compare, so it takes the default method.
  if (settings.method == ShockMethod::llav && space.line.n > 1) {
    // One entry more, so that a rank with no elements knows the method too.
    requested_speeds_ = Field("bowshock::shock::requested", space.grid.corner_count() + 1);
    lagged_speeds_ = Field("bowshock::shock::lagged", space.grid.corner_count() + 1);
  }
  // In a supersonic stream the subsonic tail of a bow shock keeps its viscosity.
  needs_supersonic_ = space.problem.settings.solver.mode == SolverMode::steady &&
                      freestream_mach(space.problem.settings) < 1.0;
  measure_elements();
  configure(settings);
}

void ShockCapturing::measure_elements() {
  const Grid& grid = space_.grid;
  const Shape& shape = grid.shape;
  const ElementMap at_center(space_.problem.part.mesh, std::vector{0.0});
  const ElementMap at_corners(space_.problem.part.mesh, std::vector{-1.0, 1.0});
  const int components = shape.dim * (shape.dim + 1) / 2;
  std::vector<double> lengths(components * grid.corner_count());
  std::vector<double> areas;

  for (int element = 0; element < shape.elements; ++element) {
    const MapPoint center = at_center(element)[0];
    const double mean_length = 2.0 * std::pow(center.determinant(), 1.0 / shape.dim);
    double shortest = 2.0 * norm(center.tangents[0]);
    for (int d = 0; d < shape.dim; ++d) {
      shortest = std::min(shortest, 2.0 * norm(center.tangents[d]));
      const Point area = center.area_vector(d);
      for (const double outward : {-1.0, 1.0}) {
        for (int axis = 0; axis < shape.dim; ++axis) areas.push_back(outward * area[axis]);
      }
    }
    shortest_lengths_.push_back(is_lagged() ? mean_length : shortest);

    // Edges are taken at the corner itself, where those of a curved neighbour point the same way.
    const std::vector<MapPoint> corners = at_corners(element);
    for (int corner = 0; corner < shape.corners(); ++corner) {
      for (int i = 0; i < shape.dim; ++i) {
        for (int j = 0; j <= i; ++j) {
          lengths[symmetric_index(i, j) * grid.corner_count() +
                  shape.tiled(element, shape.corners(), corner)] =
              is_lagged()
                  ? (i == j ? mean_length : 0.0)
                  : length_tensor(corners, corner, shape.dim, grid.physics.axisymmetric, i, j);
        }
      }
    }
  }

  side_areas_ = space_.keep("side_areas", areas);
  lengths_ = to_device("bowshock::shock::lengths", lengths);
  for (int k = 0; k < components; ++k) {
    double* component = lengths_.data() + k * grid.corner_count();
    average_(component, component);
  }
  space_.grid.corner_lengths = lengths_.data();
}

void ShockCapturing::configure(const ShockSettings& settings) {
  const int order = space_.line.n - 1;
  double& factor = space_.grid.length_factor;
  if (is_lagged()) {
    factor = settings.scale *
             llav_length_factor(settings, space_.line, freestream_mach(space_.problem.settings));
    // Through the values that the method's authors use, -3.0 at P2 and -3.4 at P3.
    const double center = -3.0 - 0.4 * std::log(order / 2.0) / std::log(1.5);
    ramp_ = {settings.sensor == ShockSensor::pressure, settings.s0.value_or(center),
             settings.kappa};
  } else {
    // P0 has most of what it needs in its flux. An order on the way to the last one gets more,
    // since a thicker shock settles sooner.
    const bool is_final = order == space_.problem.settings.scheme.order;
    const double scale = is_final ? settings.scale : std::max(settings.scale, 1.5);
    factor = order == 0 ? 0.3 : scale * 0.7 / (order + 1);
  }
}

SensorFields ShockCapturing::make_fields() const {
  const Shape& shape = space_.grid.shape;
  const Offset owners = shape.padded_elements() + shape.tiles_for(shape.ghosts) * shape.lanes;
  return {is_lagged() ? Field() : Field("bowshock::shock::means", owners * shape.variables),
          Field("bowshock::shock::speeds", space_.grid.corner_count())};
}

void ShockCapturing::refresh(const Field& field, double share) {
  if (!is_lagged()) return;
  sense_modal_decay(space_.grid, ramp_, field.data(), requested_speeds_.data());
  average_(requested_speeds_.data(), lagged_speeds_.data(), share);
}

const double* ShockCapturing::sense(const SensorFields& fields) {
  if (is_lagged()) return lagged_speeds_.data();
  mean_halo_.start(fields.means.data());
  mean_halo_.finish(fields.means.data());
  sense_jumps(space_.grid, {{fields.means.data()},
                            side_areas_,
                            fields.speeds.data(),
                            blur_ > 0.0 ? blur_ / space_.grid.length_factor : 0.0,
                            needs_supersonic_});
  average_(fields.speeds.data(), fields.speeds.data());
  return fields.speeds.data();
}

const double* ShockCapturing::sense_slope(const SensorFields& state,
                                          const SensorFields& direction) {
  // A lagged viscosity has no slope, and nothing ever writes to its `speeds`.
  if (is_lagged()) return direction.speeds.data();
  mean_halo_.start(direction.means.data());
  mean_halo_.finish(direction.means.data());
  sense_jump_slopes(space_.grid, {{state.means.data(), direction.means.data()},
                                  side_areas_,
                                  direction.speeds.data(),
                                  0.0,
                                  needs_supersonic_});
  average_(direction.speeds.data(), direction.speeds.data());
  return direction.speeds.data();
}

std::vector<double> ShockCapturing::viscosities(const double* speeds) const {
  const Grid& grid = space_.grid;
  const std::vector<double> tiled =
      to_host(Field(const_cast<double*>(speeds), grid.corner_count()));
  std::vector<double> values;
  for (int element = 0; element < grid.shape.elements; ++element) {
    for (int corner = 0; corner < grid.shape.corners(); ++corner) {
      values.push_back(tiled[grid.shape.tiled(element, grid.shape.corners(), corner)] *
                       grid.length_factor * shortest_lengths_[element]);
    }
  }
  return values;
}

}  // namespace bowshock
