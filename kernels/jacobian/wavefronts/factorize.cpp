#include <algorithm>

#include "kernels/jacobian/wavefronts/slab.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"
#include "kernels/jacobian/weak_couplings.hpp"

// Factorises all elements of a wavefront at once, in place in the batch. A team takes one slab of
// columns.
//
// The blocks first take in what their earlier neighbours answer. They are then inverted by
// Gauss-Jordan elimination, in which their slabs take turns to be the panel: one launch eliminates
// its columns, and the next applies those steps to all other slabs. Rows are never swapped. A last
// launch multiplies the couplings by the inverse, and puts the rows in order as it stores them.

namespace bowshock {
namespace {

/// What all steps know.
struct Wavefront {
  Grid grid;
  BlockFactors factors;
  BlockBatch batch;
  Tiles elements;
  Slabs slabs;

  /// Slab `number` of a matrix with so many columns.
  [[nodiscard]] BOWSHOCK_INLINE Slab slab_of(const Team& team, int columns, int number,
                                             double* scratch) const {
    return {team, slabs, width_of(columns, number), scratch};
  }
  [[nodiscard]] BOWSHOCK_INLINE int width_of(int columns, int number) const {
    const int left = columns - number * slabs.width;
    return left < slabs.width ? left : slabs.width;
  }
  [[nodiscard]] BOWSHOCK_INLINE float* column_of(int element, int column) const {
    return batch.matrices_of(BlockShape(grid.shape), element) + column * slabs.rows;
  }
  [[nodiscard]] BOWSHOCK_INLINE int* pivots_of(int element) const {
    return factors.pivots + Offset{element} * slabs.rows;
  }
  [[nodiscard]] BOWSHOCK_INLINE int kept_width(int element, int side) const {
    return factors.widths[Offset{element} * grid.shape.sides() + side];
  }
};

struct DropStep {
  Grid grid;
  BlockFactors factors;
  BlockBatch batch;

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const auto task = static_cast<int>(index);
    WeakCouplings(grid, factors, batch, batch.elements[task / grid.shape.dim])
        .drop(task % grid.shape.dim);
  }
};

/// Turns the blocks into Schur complements.
template <class Stored>
struct ComplementStep : Wavefront {
  StoredColumns<Stored> stored;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int element = elements[task / slabs.panels];
    const int first = task % slabs.panels * slabs.width;
    const Slab slab = slab_of(team, shape.size, task % slabs.panels, scratch);
    const int sides = grid.shape.sides();
    BOWSHOCK_KEEP_ROLLED
    for (int side = 0; side < sides; ++side) {
      if (!factors.pattern.follows(element, side)) continue;
      const SideRecord& record = grid.side(element, side);
      const int depth = kept_width(element, side);
      if (depth == 0 || kept_width(record.neighbor, record.neighbor_side) == 0) continue;
      fill_echoes(team, slab, element, side, first);
      team.team_barrier();
      slab.multiply<true>(column_of(element, batch.pattern.coupling_column(shape, element, side)),
                          depth, column_of(element, first));
      team.team_barrier();
    }
  }

  /// How the traces of an eliminated neighbour answer our unknowns from `first` on. A side never
  /// has more traces than the slab has rows.
  BOWSHOCK_INLINE void fill_echoes(const Team& team, const Slab& slab, int element, int side,
                                   int first) const {
    const BlockShape shape(grid.shape);
    const SideRecord& record = grid.side(element, side);
    const Offset answers =
        factors.pattern.first_columns[record.neighbor] +
        factors.pattern.coupling_column(shape, record.neighbor, record.neighbor_side);
    const int kept = kept_width(record.neighbor, record.neighbor_side);
    // Each unknown makes a value and perhaps a slope, and the neighbour may keep a column for each.
    for_range(team, slab.count(), [&](int j) {
      Slab::Note& note = slab.note(j);
      note = {};
      int which = 0;
      for_traces_of(grid, side, first + j, [&](int ours, float weight) {
        if (ours >= kept) return;
        note.integers[which] = ours * stored.stride();
        note.numbers[which++] = -weight * stored.scale(answers + ours);
      });
    });
    team.team_barrier();
    slab.for_strips(kept_width(element, side), [&](int trace, int start) {
      const auto echoes = [&](int unknown) {
        const Stored* row = stored.column(answers) + unknown;
        return tabulate<Slabs::strip>([&](int j) {
          const Slab::Note note = slab.note(start + j < slab.count() ? start + j : start);
          return note.numbers[0] * static_cast<float>(row[note.integers[0]]) +
                 note.numbers[1] * static_cast<float>(row[note.integers[1]]);
        });
      };
      slab.set(trace, start, TraceRow(grid, record.neighbor_side, trace).times(echoes));
    });
  }
};

struct EliminationStep : Wavefront {
  int panel;
  bool pivoted;

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const int element = elements[task];
    float* columns = column_of(element, panel * slabs.width);
    const Slab slab = slab_of(team, slabs.rows, panel, scratch);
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
    const int depth = width_of(slabs.rows, panel);
    const Slab slab = slab_of(team, slabs.rows, number, scratch);
    slab.for_strips(depth, [&](int k, int first) {
      const int row = pivots[k];
      slab.set(k, first, slab.load(columns, row, first));
      slab.store(columns, row, first, {});
    });
    team.team_barrier();
    slab.multiply<true>(column_of(element, panel * slabs.width), depth, columns);
  }
};

template <class Stored>
struct StorageStep : Wavefront {
  StoredColumns<Stored> stored;

  [[nodiscard]] constexpr int teams_per_element() const {
    return slabs.panels + factors.most_couplings * slabs.pieces;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int element = elements[task / teams_per_element()];
    const int piece = task % teams_per_element() - slabs.panels;
    const bool in_block = piece < 0;
    const int side = in_block ? 0 : factors.pattern.coupled_side(element, piece / slabs.pieces);
    if (side < 0) return;

    const int number = in_block ? piece + slabs.panels : piece % slabs.pieces;
    const int first = number * slabs.width;
    const int kept = in_block ? shape.size : kept_width(element, side);
    if (first >= kept) return;
    const auto start_in = [&](const BlockPattern& layout) {
      return in_block ? 0 : layout.coupling_column(shape, element, side);
    };
    float* columns = column_of(element, start_in(batch.pattern) + first);
    const int* pivots = pivots_of(element);
    const Slab slab = slab_of(team, kept, number, scratch);
    if (!in_block) {
      slab.for_strips(shape.size,
                      [&](int k, int j) { slab.set(k, j, slab.load(columns, pivots[k], j)); });
      team.team_barrier();
      slab.multiply<false>(column_of(element, 0), shape.size, columns);
      team.team_barrier();
    }

    // A column's note holds its factor, its largest entry, and its place among the stored ones.
    slab.read(columns);
    for_range(team, slab.count(), [&](int j) {
      slab.note(j).integers = {0, static_cast<unsigned>(in_block ? pivots[first + j] : first + j)};
    });
    team.team_barrier();
    if constexpr (StoredColumns<Stored>::is_compact) find_largest(team, slab);
    const Offset start = factors.pattern.first_columns[element] + start_in(factors.pattern);
    for_range(team, slab.count(), [&](int j) {
      Slab::Note& note = slab.note(j);
      note.numbers[0] = stored.fit_to(note.integers[0], start + note.integers[1]);
    });
    team.team_barrier();
    slab.for_strips(shape.size, [&](int row, int from) {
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
  if (front.factors.most_couplings > 0) {
    launch("bowshock::blocks::complement", slabs.panels, slabs.threads(),
           ComplementStep<Stored>{front, stored});
  }
  for (int panel = 0; panel < slabs.panels; ++panel) {
    launch("bowshock::blocks::eliminate", 1, slabs.rows, EliminationStep{front, panel, pivoted});
    launch("bowshock::blocks::update", slabs.panels - 1, slabs.threads(), UpdateStep{front, panel});
  }
  const StorageStep<Stored> storage{front, stored};
  launch("bowshock::blocks::store", storage.teams_per_element(), slabs.threads(), storage);
}

}  // namespace

void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      const std::vector<int>& group_starts, Factorization method) {
  const Slabs slabs{BlockShape(grid.shape)};
  launch_each("bowshock::blocks::drop", Offset{batch.elements.count} * grid.shape.dim,
              DropStep{grid, factors, batch});
  const int end = batch.elements.first + batch.elements.count;
  for (int first = batch.elements.first; first < end;) {
    const int next = *std::upper_bound(group_starts.begin(), group_starts.end(), first);
    const Tiles wavefront{first, std::min(next, end) - first, batch.elements.list};
    with_storage(factors.columns, [&](auto stored) {
      factorize_wavefront({grid, factors, batch, wavefront, slabs}, stored,
                          method != Factorization::kokkos_kernels);
    });
    first = next;
  }
}

}  // namespace bowshock
