#include <cstdlib>

#include "kernels/dispatch.hpp"
#include "kernels/shock/sensors.hpp"

namespace bowshock {
namespace {

/// Rises from 0 at `from` to 1 at `to`, with a continuous slope.
template <class Scalar>
BOWSHOCK_INLINE Scalar smooth_step(const Scalar& x, double from, double to) {
  const Scalar t = smaller(larger((x - from) * (1.0 / (to - from)), Scalar(0.0)), Scalar(1.0));
  return t * t * (3.0 - 2.0 * t);
}

double knob(const char* n, double d) {
  const char* s = getenv(n);
  return s ? atof(s) : d;
}
const double quiet_jump = knob("A0", 0.06), full_jump = knob("A1", 0.6),
             quiet_compression = knob("B0", 0.0), full_compression = knob("B1", 0.2),
             vac = knob("V0", 0.5), wide = knob("WIDE", 0);

template <int Dim, class Mode>
struct JumpSensor {
  using Scalar = typename Mode::Scalar;

  Grid grid;
  JumpSensorInput input;

  [[nodiscard]] BOWSHOCK_INLINE GasState<Scalar, Dim> mean_of(int element) const {
    constexpr int lanes = DefaultMapping::lanes;
    const Offset start = grid.shape.lanes == 1
                             ? Offset{element} * (Dim + 2)
                             : Offset{element / lanes} * (Dim + 2) * lanes + element % lanes;
    return grid.physics.gas.state(tabulate<Dim + 2>([&](int v) {
      return Mode::combine(
          [&](int plane) { return Mode::plane(input.means, plane)[start + v * grid.shape.lanes]; });
    }));
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar face_speed(const GasState<Scalar, Dim>& own, int element,
                                                  int side) const {
    const SideRecord& record = grid.side(element, side);
    if (record.is_boundary()) return 0.0;
    const Gas& gas = grid.physics.gas;
    const GasState<Scalar, Dim> other = mean_of(record.neighbor);
    const Scalar own_pressure = own.density() * gas.temperature(own);
    const Scalar other_pressure = other.density() * gas.temperature(other);
    const Scalar difference = magnitude(other_pressure - own_pressure);
    if (difference < quiet_jump * (other_pressure + own_pressure)) return 0.0;

    const Scalar jump = difference / (other_pressure + own_pressure);
    const Scalar sound_squared = 0.5 * gas.gamma * (gas.temperature(own) + gas.temperature(other));
    const Scalar sound = square_root(sound_squared);
    const double* normal = input.side_normals + (Offset{element} * 2 * Dim + side) * Dim;
    const Scalar compression =
        dot(own.velocity - other.velocity, tabulate<Dim>([&](int d) { return normal[d]; })) / sound;
    const Scalar compressed = smooth_step(compression, quiet_compression, full_compression);
    const Scalar gate = compressed + (1.0 - compressed) * smooth_step(jump, vac, 1.0);
    const Scalar speed = square_root(sound_squared + 0.5 * (dot(own.velocity, own.velocity) +
                                                            dot(other.velocity, other.velocity)));
    return speed * gate * smooth_step(jump, quiet_jump, full_jump);
  }

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int element = static_cast<int>(index);
    const GasState<Scalar, Dim> own = mean_of(element);
    Vector<double, 2 * Dim> speeds;
    for (int side = 0; side < 2 * Dim; ++side)
      speeds[side] = Mode::result(face_speed(own, element, side));
    double* corners = input.speeds + grid.shape.tiled(element, 1 << Dim);
    for (int corner = 0; corner < (1 << Dim); ++corner) {
      double sum = 0.0;
      for (int d = 0; d < Dim; ++d)
        sum += (1 - wide) * speeds[2 * d + ((corner >> d) & 1)] +
               wide * speeds[2 * d + 1 - ((corner >> d) & 1)];
      corners[corner * grid.shape.lanes] = sum;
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
