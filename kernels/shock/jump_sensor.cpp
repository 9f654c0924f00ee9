#include "kernels/shock/sensors.hpp"
#include "kernels/shock/tuning.hpp"
#include "kernels/this_model.hpp"

namespace bowshock {
namespace {

/// Rises from 0 at `from` to 1 at `to`, with a continuous slope.
template <class Scalar>
BOWSHOCK_INLINE Scalar smooth_step(const Scalar& x, double from, double to) {
  const Scalar t = smaller(larger((x - from) * (1.0 / (to - from)), Scalar(0.0)), Scalar(1.0));
  return t * t * (3.0 - 2.0 * t);
}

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
      const double* vector = input.side_areas + (Offset{element} * sides + side) * dim;
      const auto area = tabulate<dim>([&](int d) { return vector[d]; });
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

  /// A shock's tail holds small jumps but much of its entropy rise. Viscosity that ended there
  /// would print the grid on the flow behind.
  [[nodiscard]] BOWSHOCK_INLINE Vector<Scalar, corners> widened(int element,
                                                                Offset first_corner) const {
    const auto levels = tabulate<corners>([&](int corner) {
      return Mode::combine([&](int plane) {
        return Mode::plane(input.levels, plane)[first_corner + corner * grid.shape.lanes];
      });
    });
    const Scalar mean = dot(tabulate<corners>([](int) { return 1.0 / corners; }), levels);
    if (!(0.0 < mean)) return levels;
    const Scalar share = smaller(mean * (1.0 / ShockTuning::widening_level), Scalar(1.0));
    const State own = mean_of(element);
    const auto& gas = equations.gas();
    const Scalar reynolds =
        own.density() * gas.sound_speed(own) * input.thicknesses[element] / gas.viscosity(own);
    const Scalar rise =
        share * (2.0 - share) *
        smooth_step(reynolds, ShockTuning::viscous_reynolds, ShockTuning::inviscid_reynolds) *
        (1.0 - smooth_step(mach_squared_of(own), ShockTuning::slow_mach_squared,
                           ShockTuning::fast_mach_squared));
    return tabulate<corners>([&](int c) { return levels[c] + (1.0 - levels[c]) * rise; });
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    const Offset first_corner = first_entry(element, corners);
    Vector<Scalar, corners> levels;
    if (input.levels.value == nullptr) {
      const Scalar level = level_of(element);
      levels = tabulate<corners>([&](int) { return level; });
    } else {
      levels = widened(element, first_corner);
    }
    if (input.is_last && 0.0 < dot(levels, levels)) {
      const auto& gas = equations.gas();
      const State own = mean_of(element);
      levels = square_root(dot(own.velocity, own.velocity) + gas.sound_squared(own)) * levels;
    }
    for (int corner = 0; corner < corners; ++corner) {
      input.output[first_corner + corner * grid.shape.lanes] =
          Mode::result(levels[corner] + (input.is_last ? input.background : 0.0));
    }
  }
};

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
                                       sense_jump_slopes.add(this_model::model, launch_slopes);

}  // namespace
}  // namespace bowshock
