#include "kernels/contractions.hpp"
#include "kernels/shock/sensors.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::means_kernels {
namespace {

template <class Map, class Equations>
struct MeanKernel {
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;

  const LineOperators* line;
  const double* field;
  double* means;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* /*scratch*/) const {
    const LineOperators::Row& weights = line->weights;
    detail::with_line_length<Map>(line->n, [&](auto length) {
      constexpr int n = decltype(length)::value;
      Map::for_each(team, variables, [&](int variable, int lane) {
        const Offset row = Offset{tile} * variables + variable;
        const double* from = field + row * power(n, dim) * Map::lanes + lane;
        typename Map::Real total(0.0);
        constexpr int lines = power(n, dim - 1);
        BOWSHOCK_KEEP_ROLLED
        for (int j = 0; j < lines; ++j, from += n * Map::lanes) {
          const auto values = tabulate<n>([&](int i) { return Map::load(from + i * Map::lanes); });
          total = total + (weights[j % n] * (dim == 3 ? 0.125 * weights[j / n] : 0.25)) *
                              detail::weigh(weights.entries, values);
        }
        Map::store(means + row * Map::lanes + lane, total);
      });
    });
  }
};

void launch(const Grid& grid, const double* field, double* means) {
  static const std::string label = "bowshock::residual::means";
  const Tiles tiles{0, grid.shape.tiles()};
  const auto launch_lean = [&](auto equations, auto n) {
    using Equations = decltype(equations);
    using Map = LeanMapping<Equations::dim, Equations::variables, n(), Equations::variables>;
    launch_sized_teams<Map::threads, 0>(label, tiles,
                                        MeanKernel<Map, Equations>{grid.line, field, means});
  };
  if (with_lean_order<this_model::Equations>(grid, launch_lean)) return;
  with_mapping(grid, [&](auto map) {
    with_gas<this_model::Equations>(grid, [&](auto equations) {
      launch_teams(label, tiles, 0, grid.shape.variables * grid.shape.lanes,
                   MeanKernel<decltype(map), decltype(equations)>{grid.line, field, means});
    });
  });
}

[[maybe_unused]] const bool is_added = compute_means.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::means_kernels
