#include "kernels/jacobian/factors.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"

// Forward and back substitution in one launch. A team takes a band of one element's rows, and
// starts as soon as its neighbours are done, whatever the rest of their wavefront is doing. Until
// then its matrices are on their way to the cache.

namespace bowshock {
namespace {

/// How an element's rows are shared among teams, and a band's columns among groups of threads.
struct Bands {
  /// Of rows, in a column and in a band.
  int all_runs;
  int runs;
  int count;
  int groups;

  explicit Bands(const BlockShape& shape)
      : all_runs(column_stride(shape.size, true) / wavefront_run) {
    // These were the fastest on an H100, or near it, from 36 to 320 rows.
    constexpr int longest_band = 8;
    constexpr int longest_sum = 4;
    count = (all_runs + longest_band - 1) / longest_band;
    runs = (all_runs + count - 1) / count;
    groups = std::min((shape.size + longest_sum - 1) / longest_sum, widest_team / runs);
  }

  [[nodiscard]] constexpr int threads() const { return runs * groups; }
  [[nodiscard]] constexpr int height() const { return runs * wavefront_run; }
};

/// A neighbour whose turn in this sweep comes before ours.
struct Source {
  /// Our coupling's first column, among the element's own.
  int column;
  int width;
  int our_side;
  int element;
  int side;
  int orientation;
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
  StoredColumns<Stored> inverses;
  StoredColumns<Stored> couplings;
  Bands bands;
  BlockSolve solve;

  /// Copies of the sources' unknowns shorten the wait, but large blocks leave no room for them.
  [[nodiscard]] constexpr bool copies_sources() const { return inverses.rows <= 512; }

  /// Scratch holds the threads' sums, the sources, what is left of the right side, the sources'
  /// traces, and those copies.
  [[nodiscard]] constexpr Offset scratch_doubles() const {
    const BlockShape shape(grid.shape);
    const int floats =
        shape.size + factors.most_couplings * (shape.rank + (copies_sources() ? shape.size : 0));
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
    const Offset inverse = factors.inverse_start(element);
    const Offset own = factors.coupling_start(shape, element, 0);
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
    auto* remainder = reinterpret_cast<float*>(sources + most_sides);
    float* traces = remainder + blocks.size;
    float* copies = traces + count * blocks.rank;

    for_range(team, shape.sides(), [&](int side) {
      if (!is_source(side)) return;
      const SideRecord& record = grid.side(element, side);
      sources[sources_before(side)] = {pattern.coupling_column(blocks, 0, side) - blocks.size,
                                       factors.width(shape, element, side),
                                       side,
                                       record.neighbor,
                                       record.neighbor_side,
                                       record.orientation};
    });
    for_range(team, blocks.size, [&](int j) {
      remainder[j] = forward ? static_cast<float>(solve.input(element)[field_index(j)]) : 0.0F;
      warm_up(inverses.column(inverse + j) + first_run * wavefront_run);
    });
    team.team_barrier();
    for_range(team, count * blocks.rank, [&](int j) {
      const Offset column = own + sources[j / blocks.rank].column + j % blocks.rank;
      traces[j] = -couplings.scale(column);
      warm_up(couplings.column(column));
    });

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
        if (i < count) copies[i * blocks.size + j] = theirs[i];
      }
    });
    team.team_barrier();
    for_range(team, count * blocks.rank, [&](int j) {
      const int i = j / blocks.rank;
      traces[j] *= TraceRow(grid, sources[i].side, j - i * blocks.rank).times([&](int unknown) {
        return copies_sources() ? copies[i * blocks.size + unknown] : unknown_of(i, unknown);
      });
    });
    team.team_barrier();
    add_couplings(team, sources, count, own, traces, copies, remainder);
    // A sweep that nothing couples to leaves the solution as it is.
    multiply_by_inverse(team, first_run, inverse, forward || count > 0 ? blocks.size : 0, remainder,
                        sums);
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

  /// Starts a line of device memory on its way to the cache.
  static BOWSHOCK_INLINE void warm_up([[maybe_unused]] const void* address) {
#ifdef __CUDA_ARCH__
    asm volatile("prefetch.global.L2 [%0];" : : "l"(__cvta_generic_to_global(address)));
#endif
  }

  /// Adds the sources' couplings times their `traces` to the `remainder`. A thread takes one run of
  /// one pencil. With room in `products` all sources go at once. It ends with a barrier.
  BOWSHOCK_INLINE void add_couplings(const Team& team, const Source* sources, int count, Offset own,
                                     const float* traces, float* products, float* remainder) const {
    const Shape& shape = grid.shape;
    const BlockShape blocks(shape);
    const int runs = couplings.stride() / wavefront_run;
    const int tasks = shape.face_points() * runs;
    const int together = copies_sources() ? count : 1;
    for (int first = 0; first < count; first += together) {
      for_range(team, together * tasks, [&](int task) {
        const int i = first + task / tasks;
        const Source source = sources[i];
        const int face_point = task % tasks / runs;
        const int run = task % runs;
        Vector<float, wavefront_run> sum{};
        for (int j = neighbor_face_point(face_point, source.orientation, shape.n) * shape.variables;
             j < source.width; j += shape.face_points() * shape.variables) {
          const float* weights = traces + i * blocks.rank + j;
          add_runs(
              reinterpret_cast<const Run*>(couplings.column(own + source.column + j)) + run, runs,
              0, shape.variables, 1, [&](int v) { return weights[v]; }, sum);
        }
        const Pencil pencil(shape, source.our_side, face_point);
        BOWSHOCK_UNROLL
        for (int k = 0; k < wavefront_run; ++k) {
          if (run * wavefront_run + k >= couplings.rows) break;
          const int row = pencil.unknown(run * wavefront_run + k);
          if (copies_sources()) {
            products[i * blocks.size + row] = sum[k];
          } else {
            remainder[row] += sum[k];
          }
        }
      });
      team.team_barrier();
    }
    for_range(team, copies_sources() ? blocks.size : 0, [&](int row) {
      for (int i = 0; i < count; ++i) remainder[row] += products[i * blocks.size + row];
    });
    team.team_barrier();
  }

  /// Each thread sums one run of some of `count` columns, times their weights.
  BOWSHOCK_INLINE void multiply_by_inverse(const Team& team, int first_run, Offset first, int count,
                                           const float* weights, Sums* sums) const {
    for_range(team, bands.threads(), [&](int thread) {
      const int group = thread / bands.runs;
      const int run = first_run + thread - group * bands.runs;
      Vector<float, wavefront_run> sum{};
      add_runs(
          reinterpret_cast<const Run*>(inverses.column(first)) + run, bands.all_runs, group,
          run < bands.all_runs ? count : 0, bands.groups,
          [&](int column) { return weights[column] * inverses.scale(first + column); }, sum);
      sums[thread] = {sum};
    });
  }

  /// Adds every `step`th of the columns from `first` up to `end`, whose runs lie `stride` apart.
  template <class Weight>
  static BOWSHOCK_INLINE void add_runs(const Run* runs, int stride, int first, int end, int step,
                                       const Weight& weight, Vector<float, wavefront_run>& sum) {
    // So many loads are under way together, which is all that 64 registers allow.
    constexpr int at_once = sizeof(Stored) == 2 ? 4 : 2;
    BOWSHOCK_KEEP_ROLLED
    for (int j = first; j < end; j += at_once * step) {
      const auto loaded = tabulate<at_once>([&](int k) {
        const int column = j + k * step;
        return runs[(column < end ? column : j) * stride];
      });
      BOWSHOCK_UNROLL
      for (int k = 0; k < at_once; ++k) {
        const int column = j + k * step;
        const float factor = column < end ? weight(column) : 0.0F;
        BOWSHOCK_UNROLL
        for (int i = 0; i < wavefront_run; ++i)
          sum[i] += static_cast<float>(loaded[k].entries[i]) * factor;
      }
    }
  }
};

}  // namespace

void solve_blocks(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  const Bands bands{BlockShape(grid.shape)};
  with_storage(factors.inverses, [&](auto inverses) {
    SolveKernel<typename decltype(inverses)::Entry> kernel{
        grid, factors, inverses, {factors.couplings}, bands, solve};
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
