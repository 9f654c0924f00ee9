#include "solvers/space/shock_capturing.hpp"

#include <algorithm>

#include "core/host_threads.hpp"
#include "core/simd/smooth_step.hpp"
#include "kernels/shock/tuning.hpp"
#include "kernels/state/field_algebra.hpp"
#include "physics/units.hpp"
#include "solvers/space/viscosity_lengths.hpp"

namespace bowshock {
namespace {

Halo mean_halo(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  std::vector<int> sources;
  std::vector<int> targets;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const int element = space.halo_face(ghost).element;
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
  measure_sides();
  measure_elements();
  configure();
}

void ShockCapturing::measure_sides() {
  const Shape& shape = space_.grid.shape;
  const Mesh& mesh = space_.problem.part.mesh;
  const ElementMap at_center(mesh, std::vector{0.0});
  std::vector<ElementMap> at_sides;
  for (int side = 0; side < shape.sides(); ++side)
    at_sides.emplace_back(mesh, side_grid(side, {0.0}));
  std::vector<double> areas(Offset{shape.elements} * shape.sides() * shape.dim);
  std::vector<double> thicknesses(shape.elements, HUGE_VAL);
  share_on_host(shape.elements, [&](int element) {
    const MapPoint center = at_center(element)[0];
    for (int side = 0; side < shape.sides(); ++side) {
      const int direction = direction_of(side);
      const Point area = ((end_of(side) - 0.5) / center.determinant()) *
                         at_sides[side](element)[0].area_vector(direction);
      std::copy_n(area.begin(), shape.dim,
                  &areas[(Offset{element} * shape.sides() + side) * shape.dim]);
      thicknesses[element] = std::min(
          thicknesses[element], 2.0 * center.determinant() / norm(center.area_vector(direction)));
    }
  });
  side_areas_ = space_.replace("side_areas", areas);
  thicknesses_ = space_.replace("thicknesses", thicknesses);
}

void ShockCapturing::measure_elements() {
  const Grid& grid = space_.grid;
  const Shape& shape = grid.shape;
  std::optional<ViscosityLengths>& smooth = *space_.problem.smooth_lengths;
  if (!is_lagged() && !smooth) smooth = smooth_lengths(space_, average_);
  const ViscosityLengths isotropic =
      is_lagged() ? isotropic_lengths(space_, average_) : ViscosityLengths();
  const auto& [tensors, shortest, rooms] = is_lagged() ? isotropic : *smooth;
  shortest_lengths_ = shortest;
  const CornerComponent component{shape.dim};
  // LLAV keeps the paper's Laplacian, and P0 has no gradients along a shock.
  const bool is_balanced = !is_lagged() && shape.n > 1;
  std::vector<double> lengths(component.count() * grid.corner_count());
  for (std::size_t i = 0; i < tensors.size(); ++i) {
    const Offset place = shape.tiled_corner(i);
    for (int k = 0; k < component.balance(); ++k)
      lengths[k * grid.corner_count() + place] = tensors[i].entries[k];
    if (is_balanced) lengths[component.balance() * grid.corner_count() + place] = shortest[i];
  }
  lengths_ = to_device("bowshock::shock::lengths", lengths);
  space_.grid.corner_lengths = lengths_.data();

  if (!is_lagged()) held_speeds_ = Field("bowshock::shock::held", grid.corner_count());

  // P0 is only a first guess.
  if (!has_band(space_.problem.settings) || shape.n == 1) return;
  band_.emplace(space_, average_, *smooth,
                lengths_.data() + component.depth() * grid.corner_count());
  band_means_ = make_means();
}

void ShockCapturing::thicken(double least_scale) {
  least_scale_ = least_scale;
  configure();
}

void ShockCapturing::nudge(double factor) {
  nudge_ = factor;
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
  factor *= nudge_;
}

Field ShockCapturing::make_means() const {
  const Shape& shape = space_.grid.shape;
  const Offset owners = shape.padded_elements() + shape.tiles_for(shape.ghosts) * shape.lanes;
  return Field("bowshock::shock::means", owners * shape.variables);
}

SensorFields ShockCapturing::make_fields() const {
  return {is_lagged() ? Field() : make_means(),
          Field("bowshock::shock::speeds", space_.grid.corner_count()),
          DeviceArray<int>("bowshock::shock::is_awake", space_.grid.shape.elements)};
}

void ShockCapturing::refresh(const Field& field, double share) {
  if (!is_lagged()) return;
  sense_modal_decay(space_.grid, ramp_, field.data(), requested_speeds_.data());
  average_(requested_speeds_.data(), lagged_speeds_.data(), share);
}

void ShockCapturing::hold(const Field& field, double share) {
  if (is_lagged()) return;
  if (sensed_.speeds.data() == nullptr) sensed_ = make_fields();
  combine(held_speeds_, {{1.0 - share, held_speeds_.data()},
                         {share, run_sensor(field.data(), sensed_, nullptr)}});
  is_held_ = true;
}

std::vector<Field> ShockCapturing::lagged_fields() const {
  std::vector<Field> fields = band_ ? band_->lagged_fields() : std::vector<Field>();
  fields.push_back(is_lagged() ? lagged_speeds_ : held_speeds_);
  return fields;
}

JumpSensorInput ShockCapturing::input_for(const double* field, const double* means,
                                          double* written_means) {
  compute_means(space_.grid, field, written_means);
  mean_halo_.start(written_means);
  mean_halo_.finish(written_means);
  JumpSensorInput input;
  input.means = {means, written_means};
  input.side_areas = side_areas_;
  input.thicknesses = thicknesses_;
  input.background = blur_ > 0.0 ? blur_ / space_.grid.length_factor : 0.0;
  input.in_subsonic_gas = in_subsonic_gas_;
  return input;
}

bool ShockCapturing::place_band(const Field& field, bool is_damped) {
  if (!band_) return false;
  JumpSensorInput input = input_for(field.data(), band_means_.data(), band_means_.data());
  input.output = band_->strengths();
  input.openings = band_->openings();
  sense_strengths(space_.grid, input);
  band_->place(is_damped);
  return true;
}

const double* ShockCapturing::run_sensor(const double* field, const SensorFields& state,
                                         const SensorFields* direction) {
  const SensorFields& written = direction != nullptr ? *direction : state;
  JumpSensorInput input = input_for(field, state.means.data(), written.means.data());
  input.output = written.speeds.data();
  input.is_awake = state.is_awake.data();
  (direction != nullptr ? sense_jump_slopes : sense_jumps)(space_.grid, input);
  average_(input.output, input.output);
  return input.output;
}

const double* ShockCapturing::sense(const double* state, const SensorFields& fields) {
  if (is_held_) return held_speeds_.data();
  return is_lagged() ? lagged_speeds_.data() : run_sensor(state, fields, nullptr);
}

const double* ShockCapturing::sense_slope(const SensorFields& sensed, const double* direction,
                                          const SensorFields& fields) {
  return is_lagged() || is_held_ ? zeros_.data() : run_sensor(direction, sensed, &fields);
}

std::vector<double> ShockCapturing::viscosities(const double* speeds) const {
  const Grid& grid = space_.grid;
  const Shape& shape = grid.shape;
  const std::vector<double> sensed =
      to_host(Field(const_cast<double*>(speeds), grid.corner_count()));
  const std::vector<double> lengths = to_host(lengths_);
  const std::vector<double> means = to_host(band_means_);
  const double* depths = lengths.data() + CornerComponent{shape.dim}.depth() * grid.corner_count();
  std::vector<double> values;
  for (int element = 0; element < shape.elements; ++element) {
    const auto mean = [&](int v) { return means[shape.tiled(element, shape.variables, v)]; };
    Point velocity{};
    for (int d = 0; d < shape.dim && band_ && mean(0) > 0.0; ++d)
      velocity[d] = mean(1 + d) / mean(0);
    for (int corner = 0; corner < shape.corners(); ++corner) {
      const Offset place = shape.tiled(element, shape.corners(), corner);
      // The kernels take each point's own speed; the element's mean will do for a picture.
      const double band = smooth_step(depths[place], band_edge, band_edge + 1.0);
      const double speed = (1.0 - band) * sensed[place] + band * band_speed_factor * norm(velocity);
      values.push_back(speed * grid.length_factor * shortest_lengths_[values.size()]);
    }
  }
  return values;
}

}  // namespace bowshock
