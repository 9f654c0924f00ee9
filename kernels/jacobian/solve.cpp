#include "kernels/jacobian/stored_factors.hpp"

namespace bowshock {
namespace {

/// Forward and back substitution along one chain.
template <int Variables, class Stored>
struct SolveKernel {
  static constexpr int lanes = DefaultMapping::lanes;

  Grid grid;
  StoredFactors<Stored> stored;
  const double* right_side;
  float* work;
  double* solution;

  [[nodiscard]] BOWSHOCK_INLINE Offset field_start(int element) const {
    return Offset{element / lanes} * stored.rows * lanes + element % lanes;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    const int size = stored.rows;
    const int points = grid.shape.points();
    auto* sum = reinterpret_cast<float*>(scratch);
    float* input = sum + padded(size);
    const int first = stored.factors.chain_offsets[chain];
    const int last = stored.factors.chain_offsets[chain + 1];

    for (int element = first; element < last; ++element) {
      const double* from = right_side + field_start(element);
      for_range(team, points, [&](int p) {
        for (int v = 0; v < Variables; ++v) {
          input[p * Variables + v] = static_cast<float>(from[(v * points + p) * lanes]);
        }
      });
      for_chunks(team, size, [&](int i) { store_chunk(sum + i, Chunk{}); });
      stored.apply(team, stored.factors.pattern.first_columns[element], size, input, sum);
      subtract_neighbors(team, element, true, input, sum);
    }

    for (int element = last - 1; element >= first; --element) {
      copy_columns(team, size, 1, work + Offset{element} * size, size, sum, padded(size));
      subtract_neighbors(team, element, false, input, sum);
      double* to = solution + field_start(element);
      for_range(team, points, [&](int p) {
        for (int v = 0; v < Variables; ++v) to[(v * points + p) * lanes] = sum[p * Variables + v];
      });
      team.team_barrier();
    }
  }

  /// Takes the earlier or the later neighbours' share out of `sum`, and saves it for theirs.
  BOWSHOCK_INLINE void subtract_neighbors(const Team& team, int element, bool earlier,
                                          float* traces, float* sum) const {
    const BlockShape shape(grid.shape);
    const BlockPattern& pattern = stored.factors.pattern;
    Offset column = pattern.first_columns[element] + shape.size;
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!pattern.has(element, side)) continue;
      const SideRecord& record = grid.side(element, side);
      if ((record.neighbor < element) == earlier) {
        const SideLines<Variables> lines(grid, record.neighbor_side);
        for_range(team, lines.face_points, [&](int f) {
          lines.extract(f, work + Offset{record.neighbor} * shape.size, -1.0F, traces);
        });
        stored.apply(team, column, shape.rank, traces, sum);
      }
      column += shape.rank;
    }
    copy_columns(team, shape.size, 1, sum, 0, work + Offset{element} * shape.size, shape.size);
    team.team_barrier();
  }
};

}  // namespace

void solve_blocks(const Grid& grid, const BlockFactors& factors, const double* right_side,
                  float* work, double* solution) {
  const BlockShape shape(grid.shape);
  with_block_types(grid, factors, [&](auto variables, auto stored) {
    launch_teams("bowshock::blocks::solve", {0, factors.chains}, padded(shape.size), shape.size,
                 SolveKernel<decltype(variables)::value, decltype(stored)>{
                     grid, {factors, shape.size}, right_side, work, solution});
  });
}

}  // namespace bowshock
