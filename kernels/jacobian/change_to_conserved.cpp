#include "kernels/dispatch.hpp"
#include "kernels/jacobian/blocks.hpp"

namespace bowshock {
namespace {

template <class Equations>
struct ChangeKernel {
  using Map = DefaultMapping;
  static constexpr int variables = Equations::variables;

  Equations equations;
  int points;
  const double* state;
  double* change;
  const double* addend;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    Map::for_each(team, points, [&](int point, int lane) {
      const auto place = [&](int v) {
        return ((Offset{tile} * variables + v) * points + point) * Map::lanes + lane;
      };
      const auto load = [&](const double* from) {
        return tabulate<variables>([&](int v) { return Map::load(from + place(v)); });
      };
      auto values = load(change);
      if (equations.physics.traces_internal_energy)
        values = equations.from_trace(equations.state(load(state)), values);
      if (addend == nullptr)
        return Map::store(change + place(variables - 1), values[variables - 1]);
      values = values + load(addend);
      BOWSHOCK_UNROLL
      for (int v = 0; v < variables; ++v) Map::store(change + place(v), values[v]);
    });
  }
};

}  // namespace

void change_to_conserved(const Grid& grid, const double* state, double* change,
                         const double* addend) {
  if (!grid.physics.traces_internal_energy && addend == nullptr) return;
  const int points = grid.shape.points();
  with_equations(grid, [&](auto equations) {
    launch_teams("bowshock::blocks::change_variables", {0, grid.shape.tiles()}, 0,
                 points * grid.shape.lanes,
                 ChangeKernel<decltype(equations)>{equations, points, state, change, addend});
  });
}

}  // namespace bowshock
