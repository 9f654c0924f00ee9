#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {
namespace {

template <class Map, int Dim>
struct TraceKernel {
  static constexpr int lanes = Map::lanes;

  Grid grid;
  Differentiated field;
  Rooms rooms;
  double* traces;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* energies) const {
    const Shape& shape = shape_for<Map>(grid);
    const Offset start = Offset{tile} * shape.element_unknowns() * lanes;
    const double* values = (field.slope != nullptr ? field.slope : field.value) + start;
    double* to = traces + rooms[tile] * 2 * Dim * shape.side_entries() * lanes;
    const int plain = shape.variables - (grid.physics.traces_internal_energy ? 1 : 0);
    extrapolate<Map, Dim>(team, *grid.line, plain, shape.variables, shape.diffusive, values, to);
    if (plain < shape.variables) {
      Map::for_each(team, shape.points(), [&](int point, int lane) {
        Map::store(energies + point * lanes + lane, internal_energy(start + point * lanes + lane));
      });
      team.team_barrier();
      extrapolate<Map, Dim>(team, *grid.line, 1, shape.variables, shape.diffusive, energies,
                            to + plain * shape.face_points() * lanes);
    }
  }

  [[nodiscard]] BOWSHOCK_INLINE typename Map::Real internal_energy(Offset place) const {
    const int stride = shape_for<Map>(grid).points() * lanes;
    const auto load = [&](const double* from) {
      return tabulate<Dim + 2>([&](int v) { return Map::load(from + place + v * stride); });
    };
    const auto state = load(field.value);
    if (field.slope == nullptr) return state[Dim + 1] - kinetic_energy(state);
    const auto change = load(field.slope);
    return change[Dim + 1] - kinetic_energy_change(grid.physics.gas.state(state).velocity, change);
  }
};

}  // namespace

bool has_lean_kernels(const Grid& grid) {
  return with_lean_order(grid, [](auto /*dim*/, auto /*n*/) {});
}

void compute_traces(const Grid& grid, const Tiles& tiles, const Differentiated& field,
                    const Rooms& rooms, double* traces) {
  static const std::string label = "bowshock::residual::traces";
  const auto launch_lean = [&](auto dim, auto n) {
    constexpr int points = power(n(), dim());
    using Map = LeanMapping<dim(), n(), points>;
    launch_sized_teams<Map::threads, points * Map::lanes>(
        label, tiles, TraceKernel<Map, Map::dim>{grid, field, rooms, traces});
  };
  if (with_lean_order(grid, launch_lean)) return;
  const int width = grid.shape.points() * grid.shape.lanes;
  with_mapping(grid, [&](auto map) {
    with_dim(grid, [&](auto dim) {
      launch_teams(label, tiles, width, width,
                   TraceKernel<decltype(map), decltype(dim)::value>{grid, field, rooms, traces});
    });
  });
}

}  // namespace bowshock
