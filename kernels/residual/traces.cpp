#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/residual/residual.hpp"

namespace bowshock {
namespace {

template <class Map, int Dim>
struct TraceKernel {
  Grid grid;
  const double* field;
  double* traces;
  double* means;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    const Shape& shape = grid.shape;
    const double* values = field + Offset{tile} * shape.element_unknowns() * Map::lanes;
    extrapolate<Map, Dim>(team, *grid.line, shape.variables, shape.diffusive, values,
                          traces + Offset{tile} * 2 * Dim * shape.side_entries() * Map::lanes);
    if (means == nullptr) return;
    average<Map, Dim>(team, *grid.line, shape.variables, values,
                      means + Offset{tile} * shape.variables * Map::lanes);
  }
};

}  // namespace

void compute_traces(const Grid& grid, const double* field, double* traces, double* means) {
  const Shape& shape = grid.shape;
  with_mapping(grid, [&](auto map) {
    with_dim(grid, [&](auto dim) {
      launch_teams("bowshock::residual::traces", 0, shape.tiles(), 0, shape.points() * shape.lanes,
                   TraceKernel<decltype(map), decltype(dim)::value>{grid, field, traces, means});
    });
  });
}

}  // namespace bowshock
