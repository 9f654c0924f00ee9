#include "kernels/state/admissibility.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock {
namespace {

using Map = DefaultMapping;

template <class Equations>
struct UpdateTaker {
  static constexpr int variables = Equations::variables;

  TiledArray<Map, variables> field;
  double length;
  TiledArray<Map, variables> update;
  TiledArray<Map, variables, double> result;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    Map::for_each(team, field.points, [&](int point, int lane) {
      const auto before = field.load(tile, point, lane);
      const auto change = length * update.load(tile, point, lane);
      auto after = before + change;
      if constexpr (Equations::is_gas) {
        const auto push = momentum_of(Equations::gas_part(change)) -
                          (change[0] / before[0]) * momentum_of(Equations::gas_part(before));
        after[Equations::energy] = after[Equations::energy] + 0.5 * dot(push, push) / after[0];
      }
      result.store(tile, point, lane, after);
    });
  }
};

void launch(const Grid& grid, const double* field, double length, const double* update,
            double* result) {
  const Shape& shape = grid.shape;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = UpdateTaker<decltype(equations)>;
    launch_teams("bowshock::state::take_update", {0, shape.tiles()}, 0, shape.points() * Map::lanes,
                 Kernel{at_points<Map, Kernel::variables>(shape, field), length,
                        at_points<Map, Kernel::variables>(shape, update),
                        at_points<Map, Kernel::variables>(shape, result)});
  });
}

[[maybe_unused]] const bool is_added = take_update.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock
