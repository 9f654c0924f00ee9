#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/shock/sensors.hpp"

namespace bowshock {
namespace {

template <int Dim>
struct ModalSensor {
  using Map = DefaultMapping;
  using Real = Map::Real;
  static constexpr int lanes = Map::lanes;

  Grid grid;
  ModalRamp ramp;
  const double* field;
  double* speeds;

  [[nodiscard]] BOWSHOCK_INLINE GasState<Real, Dim> state_at(int tile, int point, int lane) const {
    const int points = grid.shape.points();
    return grid.physics.gas.state(tabulate<Dim + 2>([&](int v) {
      return Map::load(field + ((Offset{tile} * (Dim + 2) + v) * points + point) * lanes + lane);
    }));
  }

  [[nodiscard]] BOWSHOCK_INLINE Real sensed(const GasState<Real, Dim>& state) const {
    return ramp.on_pressure ? state.pressure : state.density();
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* filtered) const {
    const Shape& shape = grid.shape;
    Map::for_each(team, shape.points(), [&](int point, int lane) {
      Map::store(filtered + point * lanes + lane, sensed(state_at(tile, point, lane)));
    });
    team.team_barrier();
    transform<Map>(team, shape.n, Dim, grid.line->lower_modes.entries, 1, filtered);

    Map::for_each(team, 1, [&](int, int lane) {
      Real energy(0.0);
      Real high_energy(0.0);
      Real fastest(0.0);
      for (int point = 0; point < shape.points(); ++point) {
        const GasState<Real, Dim> state = state_at(tile, point, lane);
        const double weight = tensor_weight(grid.line->weights, shape.n, Dim, point);
        energy = energy + weight * square(sensed(state));
        high_energy = high_energy +
                      weight * square(sensed(state) - Map::load(filtered + point * lanes + lane));
        fastest = larger(fastest, square_root(dot(state.velocity, state.velocity)) +
                                      grid.physics.gas.sound_speed(state));
      }
      double* corners = speeds + Offset{tile} * shape.corners() * lanes;
      Map::visit_lanes(high_energy / energy, lane, [&](int i, double share) {
        const double level = (::log10(share + 1e-300) - ramp.center) / ramp.half_width;
        corners[i] = 0.5 * (1.0 + ::sin(0.5 * M_PI * smaller(larger(level, -1.0), 1.0)));
      });
      const Real speed = fastest * Map::load(corners + lane);
      for (int c = 0; c < shape.corners(); ++c) Map::store(corners + c * lanes + lane, speed);
    });
  }
};

}  // namespace

void sense_modal_decay(const Grid& grid, const ModalRamp& ramp, const double* field,
                       double* speeds) {
  const int width = grid.shape.points() * grid.shape.lanes;
  with_dim(grid, [&](auto dim) {
    launch_teams("bowshock::shock::modal_sensor", {0, grid.shape.tiles()}, width, width,
                 ModalSensor<decltype(dim)::value>{grid, ramp, field, speeds});
  });
}

}  // namespace bowshock
