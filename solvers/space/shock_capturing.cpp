#include "solvers/space/shock_capturing.hpp"

#include <algorithm>

#include "kernels/shock/tuning.hpp"
#include "physics/units.hpp"
#include "solvers/space/viscosity_lengths.hpp"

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
    : space_(space),
      average_(space),
      mean_halo_(mean_halo(space)),
      zeros_("bowshock::shock::zeros", space.grid.corner_count()) {
  const ShockSettings& settings = space.problem.settings.shock;
  // P0 has no modes to compare, so it takes the default method.
  if (settings.method == ShockMethod::llav && space.line.n > 1) {
    // One entry more, so that a rank with no elements knows the method too.
    requested_speeds_ = Field("bowshock::shock::requested", space.grid.corner_count() + 1);
    lagged_speeds_ = Field("bowshock::shock::lagged", space.grid.corner_count() + 1);
  }
  measure_elements();
  configure();
}

void ShockCapturing::measure_elements() {
  const Grid& grid = space_.grid;
  const Shape& shape = grid.shape;
  const ElementMap at_center(space_.problem.part.mesh, std::vector{0.0});
  std::vector<double> areas;
  std::vector<double> thicknesses(shape.elements, HUGE_VAL);
  for (int element = 0; element < shape.elements; ++element) {
    const MapPoint center = at_center(element)[0];
    for (int side = 0; side < shape.sides(); ++side) {
      const Point area = (2.0 * end_of(side) - 1.0) * center.area_vector(direction_of(side));
      areas.insert(areas.end(), area.begin(), area.begin() + shape.dim);
      thicknesses[element] =
          std::min(thicknesses[element], 2.0 * center.determinant() / norm(area));
    }
  }
  side_areas_ = space_.keep("side_areas", areas);
  thicknesses_ = space_.keep("thicknesses", thicknesses);

  std::optional<ViscosityLengths>& smooth = *space_.problem.smooth_lengths;
  if (!is_lagged() && !smooth) smooth = smooth_lengths(space_, average_);
  const auto [tensors, shortest] = is_lagged() ? isotropic_lengths(space_, average_) : *smooth;
  shortest_lengths_ = shortest;
  const int components = shape.dim * (shape.dim + 1) / 2;
  std::vector<double> lengths(components * grid.corner_count());
  for (int i = 0; i < static_cast<int>(tensors.size()); ++i) {
    const Offset place = shape.tiled(i / shape.corners(), shape.corners(), i % shape.corners());
    for (int k = 0; k < components; ++k)
      lengths[k * grid.corner_count() + place] = tensors[i].entries[k];
  }
  space_.grid.corner_lengths = space_.keep("corner_lengths", lengths);
}

void ShockCapturing::thicken(double least_scale) {
  least_scale_ = least_scale;
  configure();
}

void ShockCapturing::configure() {
  const ShockSettings& settings = space_.problem.settings.shock;
  const int order = space_.line.n - 1;
  in_subsonic_gas_ = captures_in_subsonic_gas(space_.problem.settings);
  double& factor = space_.grid.length_factor;
  if (is_lagged()) {
    factor = settings.scale *
             llav_length_factor(settings, space_.line, freestream_mach(space_.problem.settings));
    // Through the values that the method's authors use, -3.0 at P2 and -3.4 at P3.
    const double center = -3.0 - 0.4 * std::log(order / 2.0) / std::log(1.5);
    ramp_ = {settings.sensor == ShockSensor::pressure, settings.s0.value_or(center),
             settings.kappa};
  } else {
    factor = order == 0 ? ShockTuning::point_spacings_at_p0
                        : std::max(settings.scale, least_scale_) * ShockTuning::point_spacings /
                              (order + 1);
  }
}

SensorFields ShockCapturing::make_fields() const {
  const Shape& shape = space_.grid.shape;
  const Offset owners = shape.padded_elements() + shape.tiles_for(shape.ghosts) * shape.lanes;
  SensorFields fields{
      is_lagged() ? Field() : Field("bowshock::shock::means", owners * shape.variables), {}};
  // Widening serves heat flux, for which P0 is only a first guess.
  const bool widens = !is_lagged() && shape.n > 1 && space_.grid.physics.viscous &&
                      space_.problem.settings.shock.widening;
  for (int stage = 0; stage <= (widens ? ShockTuning::widening_stages : 0); ++stage)
    fields.stages.emplace_back("bowshock::shock::speeds", space_.grid.corner_count());
  return fields;
}

void ShockCapturing::refresh(const Field& field, double share) {
  if (!is_lagged()) return;
  sense_modal_decay(space_.grid, ramp_, field.data(), requested_speeds_.data());
  average_(requested_speeds_.data(), lagged_speeds_.data(), share);
}

const double* ShockCapturing::run_stages(const double* field, const SensorFields& state,
                                         const SensorFields* direction) {
  const SensorFields& written = direction != nullptr ? *direction : state;
  compute_means(space_.grid, field, written.means.data());
  mean_halo_.start(written.means.data());
  mean_halo_.finish(written.means.data());
  JumpSensorInput input;
  input.means = {state.means.data(), written.means.data()};
  input.side_areas = side_areas_;
  input.thicknesses = thicknesses_;
  input.background = blur_ > 0.0 ? blur_ / space_.grid.length_factor : 0.0;
  input.in_subsonic_gas = in_subsonic_gas_;
  for (std::size_t stage = 0; stage < state.stages.size(); ++stage) {
    input.output = written.stages[stage].data();
    input.is_last = stage + 1 == state.stages.size();
    (direction != nullptr ? sense_jump_slopes : sense_jumps)(space_.grid, input);
    average_(input.output, input.output);
    input.levels = {state.stages[stage].data(), input.output};
  }
  return input.output;
}

const double* ShockCapturing::sense(const double* state, const SensorFields& fields) {
  return is_lagged() ? lagged_speeds_.data() : run_stages(state, fields, nullptr);
}

const double* ShockCapturing::sense_slope(const SensorFields& sensed, const double* direction,
                                          const SensorFields& fields) {
  return is_lagged() ? no_slope() : run_stages(direction, sensed, &fields);
}

std::vector<double> ShockCapturing::viscosities(const double* speeds) const {
  const Grid& grid = space_.grid;
  const std::vector<double> tiled =
      to_host(Field(const_cast<double*>(speeds), grid.corner_count()));
  std::vector<double> values;
  for (int element = 0; element < grid.shape.elements; ++element) {
    for (int corner = 0; corner < grid.shape.corners(); ++corner) {
      values.push_back(tiled[grid.shape.tiled(element, grid.shape.corners(), corner)] *
                       grid.length_factor *
                       shortest_lengths_[Offset{element} * grid.shape.corners() + corner]);
    }
  }
  return values;
}

}  // namespace bowshock
