#include <algorithm>

#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/stored_factors.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::solve_kernels {
namespace {

/// Forward and back substitution along one chain.
template <int Variables, class Stored>
struct SolveKernel {
  static constexpr int lanes = DefaultMapping::lanes;

  Grid grid;
  StoredFactors<Stored> stored;
  BlockSolve solve;

  [[nodiscard]] BOWSHOCK_INLINE Offset field_start(int element) const {
    return tiled_place(lanes, solve.place(element), stored.rows);
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    const int size = stored.rows;
    const int points = grid.shape.points();
    auto* sum = reinterpret_cast<float*>(scratch);
    float* input = sum + padded(size);
    const int first = stored.factors.group_starts[chain];
    const int last = stored.factors.group_starts[chain + 1];

    for (int turn = first; turn < last; ++turn) {
      const int element = stored.factors.order[turn];
      const Offset ahead = columns_between(turn, turn + 1);
      const Offset start = field_start(element);
      for_range(team, points, [&](int p) {
        for (int v = 0; v < Variables; ++v) {
          input[p * Variables + v] =
              static_cast<float>(solve.input(element, start + (v * points + p) * lanes));
        }
      });
      for_chunks(team, size, [&](int i) { store_chunk(sum + i, Chunk{}); });
      apply(team, stored.factors.pattern.first_columns[element], size, input, sum, ahead);
      subtract_neighbors(team, element, true, ahead, input, sum);
    }

    for (int turn = last - 1; turn >= first; --turn) {
      const int element = stored.factors.order[turn];
      copy_columns(team, size, 1, solve.work + Offset{element} * size, size, sum, padded(size));
      subtract_neighbors(team, element, false, columns_between(turn, turn - 1), input, sum);
      if (solve.is_copy(element)) continue;
      double* to = solve.solution + field_start(element);
      for_range(team, points, [&](int p) {
        for (int v = 0; v < Variables; ++v) to[(v * points + p) * lanes] = sum[p * Variables + v];
      });
    }
  }

  /// From one turn's columns to those of the next in the sweep.
  [[nodiscard]] Offset columns_between(int turn, int next) const {
    const int* order = stored.factors.order;
    const Offset* columns = stored.factors.pattern.first_columns;
    return columns[order[std::clamp(next, 0, grid.shape.elements - 1)]] - columns[order[turn]];
  }

  /// y += the columns from `first` times x, which it may overwrite.
  void apply(const Team& team, Offset first, int count, float* x, float* y, Offset ahead) const {
    if constexpr (StoredFactors<Stored>::is_compact) {
      ask_for(stored.factors.column_scales + first + ahead, count);
      for (int j = 0; j < count; ++j) x[j] *= stored.scale(first + j);
    }
    add_product(team, stored.rows, count, stored.column(first), x, y, ahead * stored.rows);
  }

  /// Takes the earlier or the later neighbours' share out of `sum`, and saves it for theirs.
  BOWSHOCK_INLINE void subtract_neighbors(const Team& team, int element, bool earlier, Offset ahead,
                                          float* traces, float* sum) const {
    const BlockShape shape(grid.shape);
    const BlockPattern& pattern = stored.factors.pattern;
    Offset column = pattern.first_columns[element] + shape.size;
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!pattern.has(element, side)) continue;
      const SideRecord& record = grid.side(element, side);
      if (pattern.follows(element, side) == earlier) {
        const SideLines<Variables> lines(grid, record.neighbor_side);
        for_range(team, lines.face_points, [&](int f) {
          lines.extract(f, solve.work + Offset{record.neighbor} * shape.size, -1.0F, traces);
        });
        apply(team, column, shape.rank, traces, sum, ahead);
      }
      column += shape.rank;
    }
    copy_columns(team, shape.size, 1, sum, 0, solve.work + Offset{element} * shape.size,
                 shape.size);
  }
};

void launch(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  with_variables<this_model::Equations>(grid, [&](auto variables) {
    with_storage(grid, factors, [&](auto stored) {
      using Kernel = SolveKernel<decltype(variables)::value, typename decltype(stored)::Entry>;
      launch_teams("bowshock::blocks::solve", {0, factors.groups}, padded(stored.rows), 1,
                   Kernel{grid, stored, solve});
    });
  });
}

[[maybe_unused]] const bool is_added = solve_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::solve_kernels
