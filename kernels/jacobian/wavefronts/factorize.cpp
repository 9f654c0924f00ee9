#include <algorithm>

#include "kernels/jacobian/wavefronts/couplings.hpp"
#include "kernels/jacobian/wavefronts/slab.hpp"

// Factorises all elements of a wavefront at once, in place in the batch.
//
// The blocks first take in what their earlier neighbours answer. They are then inverted by
// Gauss-Jordan elimination, in which a team takes one slab of columns, and the slabs take turns to
// be the panel: one launch eliminates its columns, and the next applies those steps to all other
// slabs. Rows are never swapped. A last launch puts them in order as it stores them.

namespace bowshock {
namespace {

/// What all steps know.
struct Wavefront {
  Grid grid;
  BlockFactors factors;
  BlockBatch batch;
  Tiles elements;
  Slabs slabs;

  [[nodiscard]] BOWSHOCK_INLINE Slab slab_of(const Team& team, int number, double* scratch) const {
    return {team, slabs, width_of(number), scratch};
  }
  [[nodiscard]] BOWSHOCK_INLINE int width_of(int number) const {
    const int left = slabs.rows - number * slabs.width;
    return left < slabs.width ? left : slabs.width;
  }
  [[nodiscard]] BOWSHOCK_INLINE float* column_of(int element, int column) const {
    return batch.matrices_of(BlockShape(grid.shape), element) + column * slabs.rows;
  }
  [[nodiscard]] BOWSHOCK_INLINE int* pivots_of(int element) const {
    return factors.pivots + Offset{element} * slabs.rows;
  }
};

struct EliminationStep : Wavefront {
  int panel;
  bool pivoted;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const int element = elements[task];
    float* columns = column_of(element, panel * slabs.width);
    const Slab slab = slab_of(team, panel, scratch);
    slab.read(columns);
    slab.eliminate(panel * slabs.width, pivoted, pivots_of(element));
    team.team_barrier();
    slab.for_strips(slabs.rows, [&](int row, int first) {
      slab.store(columns, row, first, slab.get(row, first));
    });
  }
};

/// Applies one panel's elimination to the other slabs.
struct UpdateStep : Wavefront {
  int panel;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const int element = elements[task / (slabs.panels - 1)];
    const int number = (panel + 1 + task % (slabs.panels - 1)) % slabs.panels;
    float* columns = column_of(element, number * slabs.width);
    const int* pivots = pivots_of(element) + panel * slabs.width;
    const int depth = width_of(panel);
    const Slab slab = slab_of(team, number, scratch);
    slab.for_strips(depth, [&](int k, int first) {
      const int row = pivots[k];
      slab.set(k, first, slab.load(columns, row, first));
      slab.store(columns, row, first, {});
    });
    team.team_barrier();
    slab.add_product(column_of(element, panel * slabs.width), depth, columns);
  }
};

template <class Stored>
struct StorageStep : Wavefront {
  StoredColumns<Stored> stored;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const int element = elements[task / slabs.panels];
    const int first = task % slabs.panels * slabs.width;
    const int* pivots = pivots_of(element);
    const Slab slab = slab_of(team, task % slabs.panels, scratch);

    // A column's note holds its factor, its largest entry, and its place among the stored ones.
    slab.read(column_of(element, first));
    for_range(team, slab.count(), [&](int j) {
      slab.note(j).integers = {0, static_cast<unsigned>(pivots[first + j])};
    });
    team.team_barrier();
    if constexpr (StoredColumns<Stored>::is_compact) find_largest(team, slab);
    const Offset start = factors.inverse_start(element);
    for_range(team, slab.count(), [&](int j) {
      Slab::Note& note = slab.note(j);
      note.numbers[0] = stored.fit_to(note.integers[0], start + note.integers[1]);
    });
    team.team_barrier();
    slab.for_strips(slabs.rows, [&](int row, int from) {
      const Slab::Entries entries = slab.get(pivots[row], from);
      Stored* target = stored.column(start) + row;
      BOWSHOCK_UNROLL
      for (int j = 0; j < Slabs::strip; ++j) {
        if (from + j >= slab.count()) return;
        const Slab::Note note = slab.note(from + j);
        target[note.integers[1] * stored.stride()] = stored.encode(entries[j], note.numbers[0]);
      }
    });
  }

  BOWSHOCK_INLINE void find_largest(const Team& team, const Slab& slab) const {
    const int shares = (slabs.threads() + slabs.width - 1) / slabs.width;
    for_range(team, shares * slab.count(), [&](int i) {
      const int column = i % slab.count();
      unsigned largest = 0;
      for (int row = i / slab.count(); row < slabs.rows; row += shares) {
        const unsigned bits = magnitude_bits(slab.at(row, column));
        largest = bits > largest ? bits : largest;
      }
      raise_to(&slab.note(column).integers[0], largest);
    });
    team.team_barrier();
  }
};

template <class Stored>
void factorize_wavefront(const Wavefront& front, const StoredColumns<Stored>& stored,
                         bool pivoted) {
  const Slabs& slabs = front.slabs;
  const auto launch = [&](const std::string& label, int teams_per_element, int threads,
                          const auto& kernel) {
    launch_lean_teams_if_fit(label, {0, front.elements.count * teams_per_element},
                             slabs.scratch_doubles(), threads, kernel);
  };
  subtract_echoes(front.grid, front.factors, front.batch, front.elements);
  for (int panel = 0; panel < slabs.panels; ++panel) {
    launch("bowshock::blocks::eliminate", 1, slabs.rows, EliminationStep{front, panel, pivoted});
    launch("bowshock::blocks::update", slabs.panels - 1, slabs.threads(), UpdateStep{front, panel});
  }
  launch("bowshock::blocks::store", slabs.panels, slabs.threads(),
         StorageStep<Stored>{front, stored});
}

}  // namespace

void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      const std::vector<int>& group_starts, Factorization method) {
  const Slabs slabs{BlockShape(grid.shape)};
  store_couplings(grid, factors, batch);
  const int end = batch.elements.first + batch.elements.count;
  for (int first = batch.elements.first; first < end;) {
    const int next = *std::upper_bound(group_starts.begin(), group_starts.end(), first);
    const Tiles wavefront{first, std::min(next, end) - first, batch.elements.list};
    with_storage(factors.inverses, [&](auto stored) {
      factorize_wavefront({grid, factors, batch, wavefront, slabs}, stored,
                          method != Factorization::kokkos_kernels);
    });
    first = next;
  }
}

}  // namespace bowshock
