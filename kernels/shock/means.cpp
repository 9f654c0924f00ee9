#include "kernels/contractions.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/shock/sensors.hpp"

namespace bowshock {
namespace {

template <class Map, int Dim>
struct MeanKernel {
  static constexpr int variables = Dim + 2;

  const LineOperators* line;
  const double* field;
  double* means;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    const LineOperators::Row& weights = line->weights;
    detail::with_line_length<Map>(line->n, [&](auto length) {
      constexpr int n = decltype(length)::value;
      Map::for_each(team, variables, [&](int variable, int lane) {
        const Offset row = Offset{tile} * variables + variable;
        const double* from = field + row * power(n, Dim) * Map::lanes + lane;
        typename Map::Real total(0.0);
        constexpr int lines = power(n, Dim - 1);
        BOWSHOCK_KEEP_ROLLED
        for (int j = 0; j < lines; ++j, from += n * Map::lanes) {
          const auto values = tabulate<n>([&](int i) { return Map::load(from + i * Map::lanes); });
          total = total + (weights[j % n] * (Dim == 3 ? 0.125 * weights[j / n] : 0.25)) *
                              detail::weigh(weights.entries, values);
        }
        Map::store(means + row * Map::lanes + lane, total);
      });
    });
  }
};

}  // namespace

void compute_means(const Grid& grid, const double* field, double* means) {
  static const std::string label = "bowshock::residual::means";
  const Tiles tiles{0, grid.shape.tiles()};
  const auto launch_lean = [&](auto dim, auto n) {
    using Map = LeanMapping<dim(), n(), dim() + 2>;
    launch_sized_teams<Map::threads, 0>(label, tiles,
                                        MeanKernel<Map, Map::dim>{grid.line, field, means});
  };
  if (with_lean_order(grid, launch_lean)) return;
  with_mapping(grid, [&](auto map) {
    with_dim(grid, [&](auto dim) {
      launch_teams(label, tiles, 0, grid.shape.variables * grid.shape.lanes,
                   MeanKernel<decltype(map), decltype(dim)::value>{grid.line, field, means});
    });
  });
}

}  // namespace bowshock
