#include "kernels/jacobian/sparse_lu.hpp"

#include "core/sparse/elimination.hpp"
#include "kernels/mapping.hpp"

namespace bowshock {
namespace {

/// A team has several groups of `Size` threads, which share out a long sum of products.
constexpr int groups = 8;

template <int Size>
using Column = Vector<float, Size>;

template <int Size>
BOWSHOCK_INLINE float* block_of(const SparseLu& lu, int block) {
  return lu.blocks + Offset{block} * Size * Size;
}

template <int Size>
BOWSHOCK_INLINE void add_product(Column<Size>& sums, const float* matrix, const float* column) {
  for (int k = 0; k < Size; ++k, matrix += Size)
    sums = sums + column[k] * tabulate<Size>([&](int i) { return matrix[i]; });
}

/// Takes from one block all that earlier rows contribute, and inverts it if it is a pivot.
template <int Size>
struct GatherKernel {
  static constexpr int entries = Size * Size;
  static constexpr Offset scratch_doubles = groups * entries / 2 + 4 * entries + 1;

  SparseLu lu;
  double* singular;

  /// Among the links of `row`, or -1.
  [[nodiscard]] BOWSHOCK_INLINE int link_to(int row, int other) const {
    int low = lu.starts[row];
    for (int high = lu.starts[row + 1]; low < high;) {
      const int middle = (low + high) / 2;
      if (lu.later[middle] < other) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < lu.starts[row + 1] && lu.later[low] == other ? low : -1;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int block, double* scratch) const {
    const bool is_pivot = block < lu.count;
    const bool is_right = block >= lu.count + lu.links;
    const int link = block - lu.count - (is_right ? lu.links : 0);
    const int row = is_pivot ? block : lu.earlier[link];
    auto* shares = reinterpret_cast<float*>(scratch + 4 * entries);

    for_range(team, groups * Size, [&](int thread) {
      auto sums = zeros<float, Size>();
      for (int a = lu.arrival_starts[row] + thread / Size; a < lu.arrival_starts[row + 1];
           a += groups) {
        const int near = lu.arriving[a];
        const int far = is_pivot ? near : link_to(lu.earlier[near], lu.later[link]);
        if (far < 0) continue;
        add_product(sums, block_of<Size>(lu, lu.count + (is_right ? near : far)),
                    block_of<Size>(lu, lu.count + lu.links + (is_right ? far : near)) +
                        thread % Size * Size);
      }
      BOWSHOCK_UNROLL
      for (int i = 0; i < Size; ++i) shares[thread * Size + i] = sums[i];
    });
    team.team_barrier();
    float* target = block_of<Size>(lu, block);
    for_range(team, entries, [&](int i) {
      float value = target[i];
      for (int group = 0; group < groups; ++group) value -= shares[group * entries + i];
      target[i] = value;
      scratch[i] = value;
      scratch[entries + i] = i % (Size + 1) == 0 ? 1.0 : 0.0;
    });
    if (is_pivot) invert(team, scratch, target);
  }

  /// Gauss-Jordan with row pivoting on [block | identity], from one half of `work` to the other.
  BOWSHOCK_INLINE void invert(const Team& team, double* work, float* inverse) const {
    for (int k = 0; k < Size; ++k) {
      const double* from = work + k % 2 * 2 * entries;
      double* to = work + (k + 1) % 2 * 2 * entries;
      team.team_barrier();
      for_range(team, 2 * Size, [&](int j) {
        const double* leading = from + k * Size;
        int best = k;
        for (int i = k + 1; i < Size; ++i)
          best = magnitude(leading[i]) > magnitude(leading[best]) ? i : best;
        const double size = magnitude(leading[best]);
        if (j == 0 && !(size > 1e-37 && size < 1e37)) *singular = 1.0;
        const double factor = from[j * Size + best] / leading[best];
        for (int i = 0; i < Size; ++i) {
          const int source = i == best ? k : i;
          to[j * Size + i] = i == k ? factor : from[j * Size + source] - factor * leading[source];
        }
      });
    }
    team.team_barrier();
    const double* result = work + Size % 2 * 2 * entries + entries;
    for_range(team, entries, [&](int i) { inverse[i] = static_cast<float>(result[i]); });
  }
};

template <int Size>
struct DivideKernel {
  SparseLu lu;
  Tiles blocks;

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const int block = blocks[static_cast<int>(index / Size)];
    float* column = block_of<Size>(lu, block) + index % Size * Size;
    auto sums = zeros<float, Size>();
    add_product(sums, block_of<Size>(lu, lu.earlier[block - lu.count - lu.links]), column);
    BOWSHOCK_UNROLL
    for (int i = 0; i < Size; ++i) column[i] = sums[i];
  }
};

/// Both sweeps in one launch: a team takes one row, and uses each neighbour as soon as it is done.
template <int Size>
struct SubstituteKernel {
  SparseLu lu;
  SparseSolve solve;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const bool forward = task < lu.count;
    const int row = lu.rows_by_level[forward ? task : 2 * lu.count - 1 - task];
    const auto slot = [&](int of, bool in_forward) { return 2 * of + (in_forward ? 0 : 1); };
    const int first = forward ? lu.arrival_starts[row] : lu.starts[row];
    const int count = (forward ? lu.arrival_starts[row + 1] : lu.starts[row + 1]) - first;
    auto* shares = reinterpret_cast<float*>(scratch);
    float* totals = shares + groups * Size;

    for_range(team, groups * Size, [&](int thread) {
      float sum = 0.0F;
      for (int k = thread / Size; k < count; k += groups) {
        // The neighbours that finish first come first.
        const int link = forward ? lu.arriving[first + k] : first + count - 1 - k;
        const int other = slot(forward ? lu.earlier[link] : lu.later[link], forward);
        const float* block = block_of<Size>(lu, lu.count + (forward ? 0 : lu.links) + link);
        const auto entries = tabulate<Size>([&](int j) { return block[j * Size + thread % Size]; });
        await(solve.counters + other, solve.number);
        sum +=
            dot(entries,
                tabulate<Size>([&](int j) { return load_fresh(solve.work + other * Size + j); }));
      }
      shares[thread] = sum;
    });
    team.team_barrier();
    const int outside = lu.nodes[row] * lu.given_size;
    for_range(team, Size, [&](int i) {
      if (!forward) await(solve.counters + slot(row, true), solve.number);
      totals[i] = forward
                      ? static_cast<float>(i < lu.given_size ? solve.right_side[outside + i] : 0.0)
                      : load_fresh(solve.work + slot(row, true) * Size + i);
      for (int group = 0; group < groups; ++group) totals[i] -= shares[group * Size + i];
    });
    team.team_barrier();
    for_range(team, Size, [&](int i) {
      float value = totals[i];
      if (forward) {
        const float* inverse = block_of<Size>(lu, row);
        value = 0.0F;
        for (int j = 0; j < Size; ++j) value += inverse[j * Size + i] * totals[j];
      } else if (i < lu.given_size) {
        solve.solution[outside + i] = value;
      }
      solve.work[slot(row, forward) * Size + i] = value;
    });
    announce(team, solve.counters + slot(row, forward));
  }
};

}  // namespace

void pad_blocks(const SparseLu& lu, const float* given) {
  const int entries = lu.size * lu.size;
  launch_each(
      "bowshock::coarse::pad", Offset{lu.count + 2 * lu.links} * entries,
      KOKKOS_LAMBDA(Offset index) {
        const Offset block = index / entries;
        const int i = static_cast<int>(index % lu.size);
        const int j = static_cast<int>(index % entries / lu.size);
        const float identity = block < lu.count && i == j ? 1.0F : 0.0F;
        lu.blocks[index] = i < lu.given_size && j < lu.given_size
                               ? given[(block * lu.given_size + j) * lu.given_size + i]
                               : identity;
      });
}

void eliminate_level(const SparseLu& lu, const Tiles& blocks, const Tiles& right_blocks,
                     double* singular) {
  with_block_size(lu.size, [&](auto size) {
    constexpr int Size = decltype(size)::value;
    using Gather = GatherKernel<Size>;
    const std::string label = "bowshock::coarse::eliminate";
    if constexpr (fits_shared_memory(Gather::scratch_doubles, groups * Size)) {
      launch_lean_teams(label, blocks, Gather::scratch_doubles, groups * Size,
                        Gather{lu, singular});
    } else {
      launch_teams(label, blocks, Gather::scratch_doubles, groups * Size, Gather{lu, singular});
    }
    launch_each("bowshock::coarse::divide", Offset{right_blocks.count} * Size,
                DivideKernel<Size>{lu, right_blocks});
  });
}

void solve_sparse(const SparseLu& lu, const SparseSolve& solve) {
  with_block_size(lu.size, [&](auto size) {
    constexpr int Size = decltype(size)::value;
    launch_ordered_teams("bowshock::coarse::solve", 2 * lu.count, (groups + 1) * Size / 2 + 1,
                         groups * Size, SubstituteKernel<Size>{lu, solve});
  });
}

}  // namespace bowshock
