#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::solve_kernels {
namespace {

/// Forward and back substitution along one chain.
template <int Variables, class Stored>
struct SolveKernel {
  static constexpr int lanes = DefaultMapping::lanes;

  Grid grid;
  BlockFactors factors;
  StoredColumns<Stored> stored;
  BlockSolve solve;

  [[nodiscard]] BOWSHOCK_INLINE Offset field_start(int element) const {
    return tiled_place(lanes, solve.place(element), stored.rows);
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    const int size = stored.rows;
    const int points = grid.shape.points();
    auto* sum = reinterpret_cast<float*>(scratch);
    float* input = sum + padded(size);
    const int first = factors.group_starts[chain];
    const int last = factors.group_starts[chain + 1];

    for (int turn = first; turn < last; ++turn) {
      const int element = factors.order[turn];
      const double* from = solve.input(element) + field_start(element);
      for (int p = 0; p < points; ++p) {
        for (int v = 0; v < Variables; ++v)
          input[p * Variables + v] = static_cast<float>(from[(v * points + p) * lanes]);
      }
      for_chunks(team, size, [&](int i) { store_chunk(sum + i, Chunk{}); });
      substitute(team, element, true, input, sum);
    }

    for (int turn = last - 1; turn >= first; --turn) {
      const int element = factors.order[turn];
      copy_columns(team, size, 1, solve.work + Offset{element} * size, size, sum, padded(size));
      substitute(team, element, false, input, sum);
      if (solve.is_copy(element)) continue;
      double* to = solve.solution + field_start(element);
      for (int p = 0; p < points; ++p) {
        for (int v = 0; v < Variables; ++v) to[(v * points + p) * lanes] = sum[p * Variables + v];
      }
    }
  }

  /// Adds a sweep's columns to `sum`, and saves that for the neighbours. In the forward sweep
  /// `input` starts with the right side.
  BOWSHOCK_INLINE void substitute(const Team& team, int element, bool forward, float* input,
                                  float* sum) const {
    const int size = stored.rows;
    const PackedColumns own{factors, grid.shape, element};
    int count = forward ? size : 0;
    for (int side = 0; side < grid.shape.sides(); ++side) {
      const int width = own.width(side);
      if (own.is_forward(side) != forward || width == 0) continue;
      const SideRecord& record = grid.side(element, side);
      SideLines<Variables>(grid, record.neighbor_side, width)
          .extract(solve.work + Offset{record.neighbor} * size, -1.0F, input + count);
      count += width;
    }
    stored.add_times(team, own.start(forward), count, input, sum);
    copy_columns(team, size, 1, sum, 0, solve.work + Offset{element} * size, size);
  }
};

void launch(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  const BlockShape shape(grid.shape);
  const int floats = padded(shape.size) + shape.size + grid.shape.sides() * shape.rank + chunk_size;
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    with_storage(factors.columns, [&](auto stored) {
      using Kernel = SolveKernel<decltype(variables)::value, typename decltype(stored)::Entry>;
      launch_teams("bowshock::blocks::solve", {0, factors.groups}, floats / 2 + 1, 1,
                   Kernel{grid, factors, stored, solve});
    });
  });
}

[[maybe_unused]] const bool is_added = solve_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::solve_kernels
