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

  [[nodiscard]] BOWSHOCK_INLINE Scalar speed_of(int element) const {
    const State own = mean_of(element);
    const Scalar own_pressure = pressure_of(own);
    Vector<Scalar, sides> jumps;
    bool is_quiet = true;
    for (int side = 0; side < sides; ++side) {
      const Scalar pressure = pressure_of(beyond(element, side));
      jumps[side] = magnitude(pressure - own_pressure) / (pressure + own_pressure);
      is_quiet = is_quiet && jumps[side] < double{quiet_jump};
    }
    return is_quiet ? Scalar(0.0) : speed_at_jumps(element, own, jumps);
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar speed_at_jumps(int element, const State& own,
                                                      const Vector<Scalar, sides>& jumps) const {
    constexpr int planes = Dim * (Dim - 1) / 2;
    const Gas& gas = grid.physics.gas;
    Scalar compression(0.0);
    Scalar mach_squared = dot(own.velocity, own.velocity) / (gas.gamma * gas.temperature(own));
    Scalar acoustic(0.0);
    auto rotation = zeros<Scalar, planes>();

    for (int side = 0; side < sides; ++side) {
      const State other = beyond(element, side);
      const double* vector = input.side_areas + (Offset{element} * sides + side) * Dim;
      const auto area = tabulate<Dim>([&](int d) { return vector[d]; });
      const auto slip = other.velocity - own.velocity;
      const Scalar sound_squared =
          0.5 * gas.gamma * (gas.temperature(own) + gas.temperature(other));
      mach_squared = larger(
          mach_squared, dot(other.velocity, other.velocity) / (gas.gamma * gas.temperature(other)));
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
    return (1.0 - calm) *
           square_root(dot(own.velocity, own.velocity) + gas.gamma * gas.temperature(own));
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    const double speed = input.background + Mode::result(speed_of(element));
    double* corners = input.speeds + grid.shape.tiled(element, 1 << Dim);
    for (int corner = 0; corner < (1 << Dim); ++corner) corners[corner * grid.shape.lanes] = speed;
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
