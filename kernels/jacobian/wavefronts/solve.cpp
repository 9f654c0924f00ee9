#include "kernels/jacobian/factors.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"

// Forward and back substitution in one launch. A team takes a band of one element's rows, and
// starts on its couplings as soon as those neighbours are done, whatever the rest of their
// wavefront is doing. All that need not wait for them comes before.

namespace bowshock {
namespace {

/// How an element's rows are shared among teams, and a band's columns among groups of threads.
struct Bands {
  /// Of rows, in a column and in a band.
  int all_runs;
  int runs;
  int count;
  int groups;

  Bands(const BlockShape& shape, int dim)
      : all_runs(column_stride(shape.size, true) / wavefront_run) {
    // These were the fastest on an H100, or near it, from 36 to 320 rows.
    constexpr int longest_band = 8;
    constexpr int longest_sum = 4;
    count = (all_runs + longest_band - 1) / longest_band;
    runs = (all_runs + count - 1) / count;
    groups = std::min((dim * shape.rank + longest_sum - 1) / longest_sum, widest_team / runs);
  }

  [[nodiscard]] constexpr int threads() const { return runs * groups; }
  [[nodiscard]] constexpr int height() const { return runs * wavefront_run; }
};

/// A neighbour whose turn in this sweep comes before ours.
struct Source {
  /// Our coupling's first column, among the element's own.
  int column;
  int width;
  int element;
  int side;
};

template <class Stored>
struct SolveKernel {
  struct alignas(16) Run {
    Vector<Stored, wavefront_run> entries;
  };
  struct alignas(16) Sums {
    Vector<float, wavefront_run> entries;
  };
  static constexpr int most_sides = 6;

  Grid grid;
  BlockFactors factors;
  StoredColumns<Stored> stored;
  Bands bands;
  BlockSolve solve;

  /// Copies of the sources' unknowns shorten the wait, but large blocks leave no room for them.
  [[nodiscard]] constexpr bool copies_sources() const { return stored.rows <= 512; }

  /// Scratch holds the threads' sums, the sources, what the columns are multiplied by, and the
  /// right side, whose place those copies take.
  [[nodiscard]] constexpr Offset scratch_doubles() const {
    const BlockShape shape(grid.shape);
    const int couplings = std::max(factors.most_couplings, 1);
    const int floats = couplings * shape.rank + (copies_sources() ? couplings : 1) * shape.size;
    const Offset bytes =
        sizeof(Sums) * bands.threads() + sizeof(Source) * most_sides + sizeof(float) * floats;
    return (bytes / sizeof(Sums) + 1) * (sizeof(Sums) / sizeof(double));
  }

  static constexpr Offset slot(int element, bool forward) {
    return 2 * Offset{element} + (forward ? 0 : 1);
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const Shape& shape = grid.shape;
    const BlockShape blocks(shape);
    const int turn = task / bands.count;
    const bool forward = turn < shape.elements;
    const int element = factors.order[forward ? turn : 2 * shape.elements - 1 - turn];
    const int first_run = task % bands.count * bands.runs;
    const Offset own = factors.pattern.first_columns[element];
    const int mask = factors.pattern.masks[element];
    // This lets the pattern's rules work on a register.
    const BlockPattern pattern{&mask};
    const auto is_source = [&](int side) {
      return pattern.has(0, side) && pattern.follows(0, side) == forward;
    };
    const auto sources_before = [&](int side) {
      int count = 0;
      for (int s = 0; s < side; ++s) count += is_source(s) ? 1 : 0;
      return count;
    };
    const int count = sources_before(shape.sides());
    const Offset start = tiled_place(DefaultMapping::lanes, solve.place(element), blocks.size);
    const auto field_index = [&](int unknown) {
      const int point = unknown / shape.variables;
      return start +
             ((unknown - point * shape.variables) * shape.points() + point) * DefaultMapping::lanes;
    };

    auto* sums = reinterpret_cast<Sums*>(scratch);
    auto* sources = reinterpret_cast<Source*>(sums + bands.threads());
    auto* traces = reinterpret_cast<float*>(sources + most_sides);
    float* unknowns = traces + count * blocks.rank;

    for_range(team, bands.threads(), [&](int thread) { sums[thread] = {}; });
    for_range(team, shape.sides(), [&](int side) {
      if (!is_source(side)) return;
      const SideRecord& record = grid.side(element, side);
      sources[sources_before(side)] = {pattern.coupling_column(blocks, 0, side),
                                       factors.widths[Offset{element} * shape.sides() + side],
                                       record.neighbor, record.neighbor_side};
    });
    for_range(team, forward ? blocks.size : 0, [&](int j) {
      unknowns[j] =
          stored.scale(own + j) * static_cast<float>(solve.input(element)[field_index(j)]);
    });
    team.team_barrier();
    for_range(team, count * blocks.rank, [&](int j) {
      traces[j] = -stored.scale(own + sources[j / blocks.rank].column + j % blocks.rank);
    });
    if (forward) add_columns(team, first_run, own, blocks.size, unknowns, sums);

    // One thread watches each source, and one our own forward sweep.
    for_range(team, forward ? count : count + 1, [&](int i) {
      await(solve.counters + (i < count ? slot(sources[i].element, forward) : slot(element, true)),
            solve.number * bands.count);
    });
    team.team_barrier();
    const auto unknown_of = [&](int source, int j) {
      return load_fresh(solve.work + slot(sources[source].element, forward) * blocks.size + j);
    };
    for_range(team, copies_sources() ? blocks.size : 0, [&](int j) {
      const auto theirs =
          tabulate<most_sides>([&](int i) { return i < count ? unknown_of(i, j) : 0.0F; });
      BOWSHOCK_UNROLL
      for (int i = 0; i < most_sides; ++i) {
        if (i < count) unknowns[i * blocks.size + j] = theirs[i];
      }
    });
    team.team_barrier();
    for_range(team, count * blocks.rank, [&](int j) {
      const int i = j / blocks.rank;
      traces[j] *= TraceRow(grid, sources[i].side, j - i * blocks.rank).times([&](int unknown) {
        return copies_sources() ? unknowns[i * blocks.size + unknown] : unknown_of(i, unknown);
      });
    });
    team.team_barrier();
    for (int i = 0; i < count; ++i) {
      add_columns(team, first_run, own + sources[i].column, sources[i].width,
                  traces + i * blocks.rank, sums);
    }
    team.team_barrier();

    for_range(team, bands.height(), [&](int i) {
      const int row = first_run * wavefront_run + i;
      if (row >= blocks.size) return;
      const float before =
          forward ? 0.0F : load_fresh(solve.work + slot(element, true) * blocks.size + row);
      float sum = 0.0F;
      for (int group = 0; group < bands.groups; ++group)
        sum += reinterpret_cast<const float*>(sums)[group * bands.height() + i];
      sum += before;
      solve.work[slot(element, forward) * blocks.size + row] = sum;
      if (!forward && !solve.is_copy(element)) solve.solution[field_index(row)] = sum;
    });
    announce(team, solve.counters + slot(element, forward));
  }

  /// Each thread adds one run of some of `count` columns, times their weights, to its sums.
  BOWSHOCK_INLINE void add_columns(const Team& team, int first_run, Offset first, int count,
                                   const float* weights, Sums* sums) const {
    // So many loads are under way together, which is all that 64 registers allow.
    constexpr int at_once = sizeof(Stored) == 2 ? 4 : 2;
    for_range(team, bands.threads(), [&](int thread) {
      const int group = thread / bands.runs;
      const int run = first_run + thread - group * bands.runs;
      if (run >= bands.all_runs) return;
      const Run* runs = reinterpret_cast<const Run*>(stored.column(first)) + run;
      auto sum = sums[thread].entries;
      BOWSHOCK_KEEP_ROLLED
      for (int j = group; j < count; j += at_once * bands.groups) {
        const auto loaded = tabulate<at_once>([&](int k) {
          const int column = j + k * bands.groups;
          return runs[(column < count ? column : j) * bands.all_runs];
        });
        BOWSHOCK_UNROLL
        for (int k = 0; k < at_once; ++k) {
          const int column = j + k * bands.groups;
          const float factor = column < count ? weights[column] : 0.0F;
          BOWSHOCK_UNROLL
          for (int i = 0; i < wavefront_run; ++i)
            sum[i] += static_cast<float>(loaded[k].entries[i]) * factor;
        }
      }
      sums[thread] = {sum};
    });
  }
};

}  // namespace

void solve_blocks(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  const Bands bands(BlockShape(grid.shape), grid.shape.dim);
  with_storage(factors.columns, [&](auto stored) {
    SolveKernel<typename decltype(stored)::Entry> kernel{grid, factors, stored, bands, solve};
    while (kernel.bands.groups > 1 &&
           !fits_shared_memory(kernel.scratch_doubles(),
                               team_threads(kernel.bands.threads(), widest_team)))
      kernel.bands.groups /= 2;
    launch_ordered_teams<widest_light_team>(
        "bowshock::blocks::solve", 2 * grid.shape.elements * bands.count, kernel.scratch_doubles(),
        kernel.bands.threads(), kernel);
  });
}

}  // namespace bowshock
