#include "kernels/contractions.hpp"
#include "kernels/residual/residual.hpp"
#include "kernels/this_model.hpp"
#include "kernels/tiled_array.hpp"

namespace bowshock::traces_kernels {
namespace {

template <class Map, class Equations>
struct TraceKernel {
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;
  static constexpr int lanes = Map::lanes;

  Grid grid;
  Differentiated field;
  Rooms rooms;
  double* traces;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* energies) const {
    const Shape& shape = shape_for<Map>(grid);
    const int stride = shape.points() * lanes;
    const double* values =
        (field.slope != nullptr ? field.slope : field.value) + Offset{tile} * variables * stride;
    double* to = traces + rooms[tile] * 2 * dim * shape.side_entries() * lanes;
    const auto trace = [&](int first, int count, const double* from) {
      extrapolate<Map, dim>(team, *grid.line, count, variables, shape.diffusive, from,
                            to + first * shape.face_points() * lanes);
    };
    if constexpr (Equations::is_gas) {
      // With the test inside, GCC makes masked loads from the null slope, which are very slow.
      if (field.slope == nullptr) {
        store_internal_energies<false>(team, tile, energies);
      } else {
        store_internal_energies<true>(team, tile, energies);
      }
      trace(0, Equations::energy, values);
      if constexpr (Equations::carried > 0)
        trace(Equations::first_carried, Equations::carried,
              values + Equations::first_carried * stride);
      team.team_barrier();
      trace(Equations::energy, 1, energies);
    } else {
      trace(0, variables, values);
    }
  }

  template <bool IsSlope>
  BOWSHOCK_INLINE void store_internal_energies(const Team& team, int tile, double* energies) const {
    const Shape& shape = shape_for<Map>(grid);
    const Equations equations{grid.physics};
    Map::for_each(team, shape.points(), [&](int point, int lane) {
      const auto load = [&](const double* from) {
        return at_points<Map, variables>(shape, from).load(tile, point, lane);
      };
      const auto trace =
          IsSlope ? equations.to_trace(equations.state(load(field.value)), load(field.slope))
                  : equations.to_trace(load(field.value));
      Map::store(energies + point * lanes + lane, trace[Equations::energy]);
    });
  }
};

bool is_lean_grid(const Grid& grid) {
  return with_lean_order<this_model::Equations>(grid, [](auto /*equations*/, auto /*n*/) {});
}

void launch(const Grid& grid, const Tiles& tiles, const Differentiated& field, const Rooms& rooms,
            double* traces) {
  static const std::string label = "bowshock::residual::traces";
  const auto launch_lean = [&](auto equations, auto n) {
    using Equations = decltype(equations);
    constexpr int points = power(n(), Equations::dim);
    using Map = LeanMapping<Equations::dim, Equations::variables, n(), points>;
    launch_sized_teams<Map::threads, points * Map::lanes>(
        label, tiles, TraceKernel<Map, Equations>{grid, field, rooms, traces});
  };
  if (with_lean_order<this_model::Equations>(grid, launch_lean)) return;
  const int width = grid.shape.points() * grid.shape.lanes;
  with_mapping(grid, [&](auto map) {
    with_equations<this_model::Equations>(grid, [&](auto equations) {
      launch_teams(label, tiles, width, width,
                   TraceKernel<decltype(map), decltype(equations)>{grid, field, rooms, traces});
    });
  });
}

[[maybe_unused]] const bool is_added = has_lean_kernels.add(this_model::model, is_lean_grid) &&
                                       compute_traces.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::traces_kernels
