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

    const int n = shape.n;
    const LineOperators::Row& weights = grid.line->weights;
    Map::for_each(team, shape.variables, [&](int variable, int lane) {
      const double* from = values + variable * shape.points() * Map::lanes + lane;
      typename Map::Real total(0.0);
      for (int k = 0; k < (Dim == 3 ? n : 1); ++k) {
        for (int j = 0; j < n; ++j) {
          typename Map::Real row(0.0);
          for (int i = 0; i < n; ++i, from += Map::lanes) row = row + weights[i] * Map::load(from);
          total = total + (weights[j] * (Dim == 3 ? 0.125 * weights[k] : 0.25)) * row;
        }
      }
      Map::store(means + (Offset{tile} * shape.variables + variable) * Map::lanes + lane, total);
    });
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
