#include "kernels/jacobian/blocks.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::change_to_conserved_kernels {
namespace {

template <class Equations>
struct ChangeKernel {
  using Map = DefaultMapping;
  static constexpr int variables = Equations::variables;

  Equations equations;
  TiledArray<Map, variables> state;
  TiledArray<Map, variables, double> change;
  TiledArray<Map, variables> addend;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    Map::for_each(team, state.points, [&](int point, int lane) {
      auto values = equations.from_trace(equations.state(state.load(tile, point, lane)),
                                         change.load(tile, point, lane));
      if (addend.entries != nullptr) values = values + addend.load(tile, point, lane);
      change.store(tile, point, lane, values);
    });
  }
};

void launch(const Grid& grid, const double* state, double* change, const double* addend) {
  const Shape& shape = grid.shape;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = ChangeKernel<decltype(equations)>;
    const auto array = [&](auto* entries) {
      return at_points<DefaultMapping, Kernel::variables>(shape, entries);
    };
    launch_teams("bowshock::blocks::change_variables", {0, shape.tiles()}, 0,
                 shape.points() * shape.lanes,
                 Kernel{equations, array(state), array(change), array(addend)});
  });
}

[[maybe_unused]] const bool is_added = change_to_conserved.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::change_to_conserved_kernels
