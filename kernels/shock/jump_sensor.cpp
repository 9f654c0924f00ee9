#include "core/simd/smooth_step.hpp"
#include "kernels/shock/sensors.hpp"
#include "kernels/shock/tuning.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::jump_sensor_kernels {
namespace {

/// It sees means only, which change smoothly and monotonically as a shock moves through a cell.
/// A thread takes an element, and most return at once.
template <class Equations, class Mode>
struct JumpSensor {
  using Scalar = typename Mode::Scalar;
  using State = typename Equations::template State<Scalar>;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int sides = 2 * dim;
  static constexpr int corners = 1 << dim;

  Grid grid;
  Equations equations;
  JumpSensorInput input;

  /// Shape::tiled, without a division by a number that is known only at run time.
  [[nodiscard]] BOWSHOCK_INLINE Offset first_entry(int element, int width) const {
    return grid.shape.lanes == 1 ? tiled_place(1, element, width)
                                 : tiled_place(DefaultMapping::lanes, element, width);
  }

  [[nodiscard]] BOWSHOCK_INLINE State mean_of(int element) const {
    const Offset start = first_entry(element, variables);
    return equations.state(tabulate<variables>([&](int v) {
      return Mode::combine(
          [&](int plane) { return Mode::plane(input.means, plane)[start + v * grid.shape.lanes]; });
    }));
  }

  [[nodiscard]] BOWSHOCK_INLINE State beyond(int element, int side) const {
    const SideRecord& record = grid.side(element, side);
    return mean_of(record.is_boundary() ? element : record.neighbor);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar pressure_of(const State& state) const {
    return equations.gas().floored_pressure(state);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar mach_squared_of(const State& state) const {
    return dot(state.velocity, state.velocity) / equations.gas().sound_squared(state);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar jump_between(const State& own, const State& other) const {
    return magnitude(pressure_of(other) - pressure_of(own)) /
           (pressure_of(other) + pressure_of(own));
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar level_of(int element) const {
    const State own = mean_of(element);
    bool is_quiet = true;
    for (int side = 0; side < sides; ++side)
      is_quiet &= jump_between(own, beyond(element, side)) < double{ShockTuning::quiet_jump};
    return is_quiet ? Scalar(0.0) : level_at_jumps(element, own);
  }

  /// Each loop finds the jumps again, since a GPU's registers cannot hold them.
  [[nodiscard]] BOWSHOCK_INLINE Scalar level_at_jumps(int element, const State& own) const {
    constexpr int planes = dim * (dim - 1) / 2;
    const auto& gas = equations.gas();
    Scalar compression(0.0);
    Scalar acoustic(0.0);
    Scalar squares(0.0);
    auto rotation = zeros<Scalar, planes>();

    BOWSHOCK_KEEP_ROLLED
    for (int side = 0; side < sides; ++side) {
      const State other = beyond(element, side);
      const Scalar jump = jump_between(own, other);
      squares = squares + square(jump);
      const auto area = area_of(element, side);
      const auto slip = other.velocity - own.velocity;
      const Scalar sound_squared = 0.5 * (gas.sound_squared(own) + gas.sound_squared(other));
      // Only sides with a pressure jump count, or noise across thin wall cells would.
      compression = compression - jump * dot(slip, area);
      acoustic = acoustic + dot(area, area) * sound_squared * square(jump);
      for (int i = 0; i < planes; ++i) {
        const int j = (i + 1) % dim;
        rotation[i] = rotation[i] + (area[i] * slip[j] - area[j] * slip[i]);
      }
    }
    // Vorticity shuts the gate in boundary layers, as in the sensor of Ducros et al. (1999).
    Scalar gate =
        smooth_step(compression / square_root((acoustic + dot(rotation, rotation)) * squares),
                    ShockTuning::quiet_compression, ShockTuning::full_compression);
    if (!input.in_subsonic_gas) gate = gate * may_be_shock(element, own);
    Scalar calm(1.0);
    BOWSHOCK_KEEP_ROLLED
    for (int side = 0; side < sides; ++side) {
      const Scalar jump = jump_between(own, beyond(element, side));
      calm =
          calm * (1.0 - gate * smooth_step(jump, ShockTuning::quiet_jump, ShockTuning::full_jump) -
                  (1.0 - gate) * smooth_step(jump, ShockTuning::extreme_jump, 1.0));
    }
    return 1.0 - calm;
  }

  /// Zero in the steady compression of subsonic gas, which a coarse mesh would mistake for a shock.
  /// A true one either stands beside supersonic gas, or travels and so changes the total enthalpy.
  [[nodiscard]] BOWSHOCK_INLINE Scalar may_be_shock(int element, const State& own) const {
    Scalar mach_squared = mach_squared_of(own);
    Scalar travel(0.0);
    Scalar weights(0.0);
    BOWSHOCK_KEEP_ROLLED
    for (int side = 0; side < sides; ++side) {
      const State other = beyond(element, side);
      const Scalar pressures = pressure_of(own) + pressure_of(other);
      const Scalar jump = jump_between(own, other);
      mach_squared = larger(mach_squared, mach_squared_of(other));
      const Scalar enthalpy_jump = 0.5 * (other.total_enthalpy() - own.total_enthalpy()) *
                                   (own.density() + other.density()) / pressures;
      travel = travel + square(jump * enthalpy_jump);
      weights = weights + square(square(jump));
    }
    const Scalar stands = smooth_step(mach_squared, ShockTuning::subsonic_mach_squared,
                                      ShockTuning::sonic_mach_squared);
    const Scalar travels =
        smooth_step(travel / weights, ShockTuning::standing_wave * ShockTuning::standing_wave,
                    ShockTuning::travelling_wave * ShockTuning::travelling_wave);
    return stands + (1.0 - stands) * travels;
  }

  [[nodiscard]] BOWSHOCK_INLINE Vector<double, dim> area_of(int element, int side) const {
    const double* vector = input.side_areas + (Offset{element} * sides + side) * dim;
    return tabulate<dim>([&](int d) { return vector[d]; });
  }

  [[nodiscard]] BOWSHOCK_INLINE double corner_length(int element, int component, int corner) const {
    return grid.corner_lengths[component * grid.corner_count() + first_entry(element, corners) +
                               corner * grid.shape.lanes];
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    constexpr bool is_slope = Mode::planes > 1;
    Scalar speed(0.0);
    if (!is_slope || input.is_awake[element] != 0) speed = level_of(element);
    if constexpr (!is_slope) input.is_awake[element] = 0.0 < speed ? 1 : 0;
    if (0.0 < speed) {
      const State own = mean_of(element);
      speed =
          speed * square_root(dot(own.velocity, own.velocity) + equations.gas().sound_squared(own));
    }
    for (int corner = 0; corner < corners; ++corner) {
      // The kernels look for artificial viscosity only where there is a speed.
      const double mark =
          corner_length(element, CornerComponent{dim}.depth(), corner) > band_edge ? 1e-30 : 0.0;
      input.output[first_entry(element, corners) + corner * grid.shape.lanes] =
          Mode::result(speed + (input.background + mark));
    }
  }
};

/// See `sense_strengths`.
template <class Equations>
struct StrengthSensor : JumpSensor<Equations, ValueMode<OneLaneMapping>> {
  using Base = JumpSensor<Equations, ValueMode<OneLaneMapping>>;
  using Base::corners;
  using Base::dim;
  using Base::equations;

  [[nodiscard]] BOWSHOCK_INLINE double strength_of(int element) const {
    const double level = this->level_of(element);
    if (!(level > 0.0)) return 0.0;
    const auto own = this->mean_of(element);
    auto gradient = zeros<double, dim>();
    for (int side = 0; side < Base::sides; ++side) {
      const double jump = this->pressure_of(this->beyond(element, side)) - this->pressure_of(own);
      gradient = gradient + (0.5 * jump) * this->area_of(element, side);
    }
    auto rise = zeros<double, dim>();
    for (int corner = 0; corner < corners; ++corner) {
      for (int i = 0; i < dim; ++i) {
        for (int j = 0; j < dim; ++j)
          rise[i] +=
              this->corner_length(element, symmetric_index(i, j), corner) * gradient[j] / corners;
      }
    }
    const double speed_squared = dot(own.velocity, own.velocity);
    const double slide =
        speed_squared - square(dot(own.velocity, gradient)) / (dot(gradient, gradient) + 1e-300);
    const double obliquity =
        slide / (2.0 * (own.total_enthalpy() + larger(equations.stored_energy(own), 0.0)));
    return smaller(level / ShockTuning::band_level, 1.0) *
           (1.0 - smooth_step(obliquity, ShockTuning::normal_shock, ShockTuning::oblique_shock)) *
           square_root(dot(rise, rise)) / (this->pressure_of(own) + own.density() * speed_squared);
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    const auto own = this->mean_of(element);
    const auto& gas = equations.gas();
    const double strength = strength_of(element);
    const double opening =
        smooth_step(own.density() * gas.sound_speed(own) * this->input.thicknesses[element] /
                        gas.viscosity(own),
                    ShockTuning::viscous_reynolds, ShockTuning::inviscid_reynolds);
    for (int corner = 0; corner < corners; ++corner) {
      const Offset place = this->first_entry(element, corners) + corner * this->grid.shape.lanes;
      this->input.output[place] = strength;
      this->input.openings[place] = opening;
    }
  }
};

void launch_strengths(const Grid& grid, const JumpSensorInput& input) {
  with_gas<this_model::Equations>(grid, [&](auto equations) {
    launch_each("bowshock::shock::strengths", grid.shape.elements,
                StrengthSensor<decltype(equations)>{{grid, equations, input}});
  });
}

template <class Mode>
void launch(const std::string& label, const Grid& grid, const JumpSensorInput& input) {
  with_gas<this_model::Equations>(grid, [&](auto equations) {
    launch_each(label, grid.shape.elements,
                JumpSensor<decltype(equations), Mode>{grid, equations, input});
  });
}

void launch_values(const Grid& grid, const JumpSensorInput& input) {
  launch<ValueMode<OneLaneMapping>>("bowshock::residual::sensor", grid, input);
}

void launch_slopes(const Grid& grid, const JumpSensorInput& input) {
  launch<SlopeMode<OneLaneMapping>>("bowshock::product::sensor", grid, input);
}

[[maybe_unused]] const bool is_added = sense_jumps.add(this_model::model, launch_values) &&
                                       sense_strengths.add(this_model::model, launch_strengths) &&
                                       sense_jump_slopes.add(this_model::model, launch_slopes);

}  // namespace
}  // namespace bowshock::jump_sensor_kernels
