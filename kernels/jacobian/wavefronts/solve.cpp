#include "kernels/jacobian/stored_factors.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"

// Forward and back substitution in one launch. A team takes a band of one element's rows, and
// starts on its couplings as soon as those neighbours are done, whatever the rest of their
// wavefront is doing.

namespace bowshock {
namespace {

/// How an element's rows are shared among teams, and a band's columns among groups of threads.
struct Bands {
  int count;
  int height;
  int groups;

  explicit Bands(int size) {
    constexpr int warp = 32;
    // A thread that sums more columns than this keeps the next wavefront waiting.
    constexpr int longest_sum = 48;
    count = size <= 2 * warp ? 1 : (size + warp - 1) / warp;
    height = (size + count - 1) / count;
    groups = std::min((size + longest_sum - 1) / longest_sum, widest_team / height);
  }

  [[nodiscard]] constexpr int threads() const { return height * groups; }
};

template <class Stored>
struct SolveKernel {
  Grid grid;
  StoredFactors<Stored> stored;
  Bands bands;
  BlockSolve solve;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const Shape& shape = grid.shape;
    const BlockShape blocks(shape);
    const BlockPattern& pattern = stored.factors.pattern;
    const int turn = task / bands.count;
    const bool forward = turn < shape.elements;
    const int element = stored.factors.order[forward ? turn : 2 * shape.elements - 1 - turn];
    const int first_row = task % bands.count * bands.height;
    const unsigned finished = solve.number * bands.count;
    const auto slot = [&](int of, bool in_forward) {
      return 2 * Offset{of} + (in_forward ? 0 : 1);
    };
    const auto field_index = [&](int unknown) {
      return shape.field_index(solve.place(element), unknown % shape.variables,
                               unknown / shape.variables);
    };

    auto* sums = reinterpret_cast<float*>(scratch);
    float* input = sums + bands.threads();
    const auto add_columns = [&](Offset first, int count, const float* factors) {
      for_range(team, bands.threads(), [&](int thread) {
        const int row = first_row + thread % bands.height;
        if (row >= blocks.size) return;
        const Stored* entries = stored.column(first) + row;
        float sum = sums[thread];
        for (int j = thread / bands.height; j < count; j += bands.groups)
          sum += static_cast<float>(entries[j * blocks.size]) * factors[j];
        sums[thread] = sum;
      });
    };
    // Calls visit(side, first column, where its traces go) for the couplings of this sweep.
    const auto for_couplings = [&](const auto& visit) {
      Offset column = pattern.first_columns[element] + blocks.size;
      float* traces = input + blocks.size;
      for (int side = 0; side < shape.sides(); ++side) {
        if (!pattern.has(element, side)) continue;
        if (pattern.follows(element, side) == forward) visit(side, column, traces);
        column += blocks.rank;
        traces += blocks.rank;
      }
    };

    for_range(team, bands.threads(), [&](int thread) { sums[thread] = 0.0F; });
    if (forward) {
      const Offset own = pattern.first_columns[element];
      for_range(team, blocks.size, [&](int j) {
        input[j] = stored.scale(own + j) * static_cast<float>(solve.input(element, field_index(j)));
      });
      team.team_barrier();
      add_columns(own, blocks.size, input);
    }

    // One thread watches each neighbour, and one our own forward sweep.
    for_range(team, shape.sides() + 1, [&](int side) {
      if (side == shape.sides()) {
        if (!forward) await(solve.counters + slot(element, true), finished);
      } else if (pattern.has(element, side) && pattern.follows(element, side) == forward) {
        await(solve.counters + slot(grid.side(element, side).neighbor, forward), finished);
      }
    });
    team.team_barrier();
    for_couplings([&](int side, Offset column, float* traces) {
      const SideRecord& record = grid.side(element, side);
      const float* theirs = solve.work + slot(record.neighbor, forward) * blocks.size;
      for_range(team, blocks.rank, [&](int j) {
        traces[j] =
            -stored.scale(column + j) * TraceRow(grid, record.neighbor_side, j).times([&](int i) {
              return load_fresh(theirs + i);
            });
      });
    });
    team.team_barrier();
    for_couplings(
        [&](int, Offset column, float* traces) { add_columns(column, blocks.rank, traces); });
    team.team_barrier();

    for_range(team, bands.height, [&](int i) {
      const int row = first_row + i;
      if (row >= blocks.size) return;
      float sum = forward ? 0.0F : load_fresh(solve.work + slot(element, true) * blocks.size + row);
      for (int group = 0; group < bands.groups; ++group) sum += sums[group * bands.height + i];
      solve.work[slot(element, forward) * blocks.size + row] = sum;
      if (!forward && !solve.is_copy(element)) solve.solution[field_index(row)] = sum;
    });
    announce(team, solve.counters + slot(element, forward));
  }
};

}  // namespace

void solve_blocks(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  const BlockShape shape(grid.shape);
  const Bands bands(shape.size);
  const int floats = bands.threads() + shape.size + factors.most_couplings * shape.rank;
  with_storage(grid, factors, [&](auto stored) {
    launch_ordered_teams("bowshock::blocks::solve", 2 * grid.shape.elements * bands.count,
                         floats / 2 + 1, bands.threads(),
                         SolveKernel<typename decltype(stored)::Entry>{grid, stored, bands, solve});
  });
}

}  // namespace bowshock
