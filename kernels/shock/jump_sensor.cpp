#include "kernels/dispatch.hpp"
#include "kernels/shock/sensors.hpp"

namespace bowshock {
namespace {

// A jump is the difference of two neighbours' mean pressures over their sum.
/// Smooth flow stays below this on any mesh that resolves it at all.
constexpr double quiet_jump = 0.06;
/// From here on the viscosity is level, so it is the same wherever in a cell a strong shock lies.
constexpr double full_jump = 0.4;
/// From here on even an expansion gets viscosity, lest it overshoot into a vacuum.
constexpr double extreme_jump = 0.5;
/// An acoustic wave has 2 / gamma of this measure, a boundary layer or an expansion none.
constexpr double quiet_compression = 0.2;
constexpr double full_compression = 1.0;
/// An element whose corners have this mean level gets the whole viscosity in the next stage.
constexpr double widening_level = 0.5;
/// The band widens only into slow gas, where a stagnation point may lie ahead. Behind an oblique
/// shock it would reach the boundary layer, and keep that from separating.
constexpr double slow_mach_squared = 1.0;
constexpr double fast_mach_squared = 4.0;
/// Nor does it widen where the gas's own viscosity acts across a cell, as in a merged shock layer.
constexpr double viscous_reynolds = 20.0;
constexpr double inviscid_reynolds = 100.0;

/// Rises from 0 at `from` to 1 at `to`, with a continuous slope.
template <class Scalar>
BOWSHOCK_INLINE Scalar smooth_step(const Scalar& x, double from, double to) {
  const Scalar t = smaller(larger((x - from) * (1.0 / (to - from)), Scalar(0.0)), Scalar(1.0));
  return t * t * (3.0 - 2.0 * t);
}

/// It sees means only, which change smoothly and monotonically as a shock moves through a cell.
/// A thread takes an element, and most return at once.
template <int Dim, class Mode>
struct JumpSensor {
  using Scalar = typename Mode::Scalar;
  using State = GasState<Scalar, Dim>;
  static constexpr int sides = 2 * Dim;
  static constexpr int corners = 1 << Dim;

  Grid grid;
  JumpSensorInput input;

  [[nodiscard]] BOWSHOCK_INLINE State mean_of(int element) const {
    constexpr int lanes = DefaultMapping::lanes;
    const Offset start = grid.shape.lanes == 1
                             ? Offset{element} * (Dim + 2)
                             : Offset{element / lanes} * (Dim + 2) * lanes + element % lanes;
    return grid.physics.gas.state(tabulate<Dim + 2>([&](int v) {
      return Mode::combine(
          [&](int plane) { return Mode::plane(input.means, plane)[start + v * grid.shape.lanes]; });
    }));
  }

  [[nodiscard]] BOWSHOCK_INLINE State beyond(int element, int side) const {
    const SideRecord& record = grid.side(element, side);
    return mean_of(record.is_boundary() ? element : record.neighbor);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar pressure_of(const State& state) const {
    return larger(state.pressure, grid.physics.gas.temperature_floor * state.density());
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar mach_squared_of(const State& state) const {
    const Gas& gas = grid.physics.gas;
    return dot(state.velocity, state.velocity) / (gas.gamma * gas.temperature(state));
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar level_of(int element) const {
    const State own = mean_of(element);
    const Scalar own_pressure = pressure_of(own);
    Vector<Scalar, sides> jumps;
    bool is_quiet = true;
    for (int side = 0; side < sides; ++side) {
      const Scalar pressure = pressure_of(beyond(element, side));
      jumps[side] = magnitude(pressure - own_pressure) / (pressure + own_pressure);
      is_quiet = is_quiet && jumps[side] < double{quiet_jump};
    }
    return is_quiet ? Scalar(0.0) : level_at_jumps(element, own, jumps);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar level_at_jumps(int element, const State& own,
                                                      const Vector<Scalar, sides>& jumps) const {
    constexpr int planes = Dim * (Dim - 1) / 2;
    const Gas& gas = grid.physics.gas;
    Scalar compression(0.0);
    Scalar mach_squared = mach_squared_of(own);
    Scalar acoustic(0.0);
    auto rotation = zeros<Scalar, planes>();

    for (int side = 0; side < sides; ++side) {
      const State other = beyond(element, side);
      const double* vector = input.side_areas + (Offset{element} * sides + side) * Dim;
      const auto area = tabulate<Dim>([&](int d) { return vector[d]; });
      const auto slip = other.velocity - own.velocity;
      const Scalar sound_squared =
          0.5 * gas.gamma * (gas.temperature(own) + gas.temperature(other));
      mach_squared = larger(mach_squared, mach_squared_of(other));
      // Only sides with a pressure jump count, or noise across thin wall cells would.
      compression = compression - jumps[side] * dot(slip, area);
      acoustic = acoustic + dot(area, area) * sound_squared * square(jumps[side]);
      for (int i = 0; i < planes; ++i) {
        const int j = (i + 1) % Dim;
        rotation[i] = rotation[i] + (area[i] * slip[j] - area[j] * slip[i]);
      }
    }
    // Vorticity shuts the gate in boundary layers, as in the sensor of Ducros et al. (1999).
    Scalar gate = smooth_step(
        compression / square_root((acoustic + dot(rotation, rotation)) * dot(jumps, jumps)),
        quiet_compression, full_compression);
    if (input.needs_supersonic) gate = gate * smooth_step(mach_squared, 0.7, 1.0);
    Scalar calm(1.0);
    for (int side = 0; side < sides; ++side) {
      calm = calm * (1.0 - gate * smooth_step(jumps[side], quiet_jump, full_jump) -
                     (1.0 - gate) * smooth_step(jumps[side], extreme_jump, 1.0));
    }
    return 1.0 - calm;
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
    const Scalar share = smaller(mean * (1.0 / widening_level), Scalar(1.0));
    const State own = mean_of(element);
    const Gas& gas = grid.physics.gas;
    const Scalar reynolds =
        own.density() * gas.sound_speed(own) * input.thicknesses[element] / gas.viscosity(own);
    const Scalar rise =
        share * (2.0 - share) * smooth_step(reynolds, viscous_reynolds, inviscid_reynolds) *
        (1.0 - smooth_step(mach_squared_of(own), slow_mach_squared, fast_mach_squared));
    return tabulate<corners>([&](int c) { return levels[c] + (1.0 - levels[c]) * rise; });
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    const Offset first_corner = grid.shape.tiled(element, corners);
    Vector<Scalar, corners> levels;
    if (input.levels.value == nullptr) {
      const Scalar level = level_of(element);
      levels = tabulate<corners>([&](int) { return level; });
    } else {
      levels = widened(element, first_corner);
    }
    if (input.is_last && 0.0 < dot(levels, levels)) {
      const Gas& gas = grid.physics.gas;
      const State own = mean_of(element);
      levels =
          square_root(dot(own.velocity, own.velocity) + gas.gamma * gas.temperature(own)) * levels;
    }
    for (int corner = 0; corner < corners; ++corner) {
      input.output[first_corner + corner * grid.shape.lanes] =
          Mode::result(levels[corner] + (input.is_last ? input.background : 0.0));
    }
  }
};

template <class Mode>
void launch(const std::string& label, const Grid& grid, const JumpSensorInput& input) {
  with_dim(grid, [&](auto dim) {
    launch_each(label, grid.shape.elements, JumpSensor<decltype(dim)::value, Mode>{grid, input});
  });
}

}  // namespace

void sense_jumps(const Grid& grid, const JumpSensorInput& input) {
  launch<ValueMode<OneLaneMapping>>("bowshock::residual::sensor", grid, input);
}

void sense_jump_slopes(const Grid& grid, const JumpSensorInput& input) {
  launch<SlopeMode<OneLaneMapping>>("bowshock::product::sensor", grid, input);
}

}  // namespace bowshock
