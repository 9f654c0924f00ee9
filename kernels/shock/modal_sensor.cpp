#include "kernels/contractions.hpp"
#include "kernels/shock/sensors.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::modal_sensor_kernels {
namespace {

template <class Equations>
struct ModalSensor {
  using Map = DefaultMapping;
  using Real = Map::Real;
  using State = typename Equations::template State<Real>;
  static constexpr int dim = Equations::dim;
  static constexpr int lanes = Map::lanes;

  Grid grid;
  Equations equations;
  ModalRamp ramp;
  const double* field;
  double* speeds;

  [[nodiscard]] BOWSHOCK_INLINE State state_at(int tile, int point, int lane) const {
    return equations.state(
        at_points<Map, Equations::variables>(grid.shape, field).load(tile, point, lane));
  }

  [[nodiscard]] BOWSHOCK_INLINE Real sensed(const State& state) const {
    return ramp.on_pressure ? state.pressure : state.density();
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* filtered) const {
    const Shape& shape = grid.shape;
    Map::for_each(team, shape.points(), [&](int point, int lane) {
      Map::store(filtered + point * lanes + lane, sensed(state_at(tile, point, lane)));
    });
    team.team_barrier();
    transform<Map>(team, shape.n, dim, grid.line->lower_modes.entries, 1, filtered);

    Map::for_each(team, 1, [&](int, int lane) {
      Real energy(0.0);
      Real high_energy(0.0);
      Real fastest(0.0);
      for (int point = 0; point < shape.points(); ++point) {
        const State state = state_at(tile, point, lane);
        const double weight = tensor_weight(grid.line->weights, shape.n, dim, point);
        energy = energy + weight * square(sensed(state));
        high_energy = high_energy +
                      weight * square(sensed(state) - Map::load(filtered + point * lanes + lane));
        fastest = larger(fastest, square_root(dot(state.velocity, state.velocity)) +
                                      equations.gas().sound_speed(state));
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

void launch(const Grid& grid, const ModalRamp& ramp, const double* field, double* speeds) {
  const int width = grid.shape.points() * grid.shape.lanes;
  with_gas<this_model::Equations>(grid, [&](auto equations) {
    launch_teams("bowshock::shock::modal_sensor", {0, grid.shape.tiles()}, width, width,
                 ModalSensor<decltype(equations)>{grid, equations, ramp, field, speeds});
  });
}

[[maybe_unused]] const bool is_added = sense_modal_decay.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::modal_sensor_kernels
