#include <algorithm>

#include "kernels/jacobian/stored_factors.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"

// Gauss-Jordan elimination of [block | couplings], in place in the batch, for all elements of a
// wavefront at once. A team holds one slab of columns in shared memory. The block's slabs take
// turns to be the panel: in launch s every slab applies the steps of panel s - 1, and slab s then
// finds its own. Rows are never swapped; the last launch puts them in order as it stores them.

namespace bowshock {
namespace {

/// The columns that a thread updates at once, in registers.
constexpr int strip = 16;

/// How an element's columns are cut up, and where a team keeps its slab.
struct Slabs {
  int rows;
  int width = 0;
  /// In the block, and in each coupling.
  int panels = 0;
  int pieces = 0;

  explicit Slabs(const BlockShape& shape) : rows(shape.size) {
    constexpr int widest = 3 * strip;
    do {
      ++panels;
      width = (rows + panels - 1) / panels;
    } while (width > widest ||
             !fits_shared_memory(scratch_doubles(), team_threads(rows, widest_lean_team)));
    panels = (rows + width - 1) / width;
    pieces = (shape.rank + width - 1) / width;
  }

  /// Odd, so that threads which walk along different columns use different banks.
  [[nodiscard]] constexpr int height() const { return rows | 1; }
  [[nodiscard]] constexpr int strips_width() const { return (width + strip - 1) / strip * strip; }
  [[nodiscard]] constexpr Offset scratch_doubles() const {
    return (width * (strips_width() + height() + 2) + rows / 4) / 2 + 2;
  }
};

/// One team's columns.
class Slab {
 public:
  BOWSHOCK_INLINE Slab(const Team& team, const Slabs& slabs, int count, double* scratch)
      : team_(team),
        rows_(slabs.rows),
        height_(slabs.height()),
        stride_(slabs.strips_width()),
        count_(count),
        factors_(reinterpret_cast<float*>(scratch)),
        entries_(factors_ + slabs.width * stride_),
        scales_(entries_ + slabs.width * height_),
        bids_(reinterpret_cast<unsigned*>(scales_ + slabs.width)),
        is_taken_(reinterpret_cast<bool*>(bids_ + slabs.width)) {}

  [[nodiscard]] BOWSHOCK_INLINE float& at(int row, int column) const {
    return entries_[column * height_ + row];
  }
  /// The right factor of `add_product`.
  [[nodiscard]] BOWSHOCK_INLINE float& factor(int k, int column) const {
    return factors_[k * stride_ + column];
  }
  [[nodiscard]] BOWSHOCK_INLINE float& scale(int column) const { return scales_[column]; }

  template <class Body>
  BOWSHOCK_INLINE void for_entries(const Body& body) const {
    for_range(team_, rows_, [&](int row) {
      for (int j = 0; j < count_; ++j) body(row, j);
    });
  }

  /// Adds `left` times the `depth` rows of factors that fill(k, column) gives, between barriers.
  template <class Fill>
  BOWSHOCK_INLINE void add_product(const float* left, int depth, const Fill& fill) const {
    team_.team_barrier();
    for_range(team_, depth * stride_, [&](int i) {
      factors_[i] = i % stride_ < count_ ? fill(i / stride_, i % stride_) : 0.0F;
    });
    team_.team_barrier();
    for_range(team_, rows_, [&](int row) {
      for (int first = 0; first < count_; first += strip) {
        auto sums = zeros<float, strip>();
        for (int k = 0; k < depth; ++k) {
          const auto* right = reinterpret_cast<const Strip*>(&factor(k, first));
          sums = sums + left[k * rows_ + row] * right->values;
        }
        BOWSHOCK_UNROLL
        for (int j = 0; j < strip; ++j) {
          if (first + j < count_) at(row, first + j) += sums[j];
        }
      }
    });
  }

  /// Eliminates this slab's columns, which are the block's from `first` on, and notes their pivots.
  BOWSHOCK_INLINE void eliminate(int first, bool pivoted, int* pivots) const {
    for_range(team_, rows_, [&](int row) { is_taken_[row] = false; });
    for_range(team_, count_, [&](int k) { bids_[k] = 0; });
    team_.team_barrier();
    for_range(team_, first, [&](int k) { is_taken_[pivots[k]] = true; });
    team_.team_barrier();
    for_range(team_, rows_, [&](int row) { bid(row, 0, first, pivoted); });

    // A pivot's row is divided only at the end, so others can read it with one barrier a step.
    for (int k = 0; k < count_; ++k) {
      team_.team_barrier();
      const int pivot = winner(k);
      const float inverse = 1.0F / at(pivot, k);
      for_range(team_, rows_, [&](int row) {
        if (k > 0 && row == winner(k - 1)) at(row, k - 1) = 1.0F;
        if (row == pivot) {
          is_taken_[row] = true;
          scales_[k] = inverse;
          pivots[first + k] = row;
          return;
        }
        const float multiplier = -at(row, k) * inverse;
        for (int j = 0; j < count_; ++j) at(row, j) += multiplier * at(pivot, j);
        at(row, k) = multiplier;
        if (k + 1 < count_) bid(row, k + 1, first, pivoted);
      });
    }
    team_.team_barrier();
    for_range(team_, count_ * count_, [&](int i) {
      const int k = i % count_;
      float& entry = at(winner(k), i / count_);
      entry = i + 1 == count_ * count_ ? scales_[k] : scales_[k] * entry;
    });
    team_.team_barrier();
  }

 private:
  struct alignas(16) Strip {
    Vector<float, strip> values;
  };

  /// A bid is a magnitude whose last bits give way to the row's number, so the largest names it.
  static constexpr unsigned row_bits = 0x1fff;
  static_assert(5 * power(max_order + 1, 3) <= row_bits);

  BOWSHOCK_INLINE void bid(int row, int k, int first, bool pivoted) const {
    const bool is_diagonal = row == first + k;
    if (is_taken_[row] || !(pivoted || is_diagonal)) return;
    // Rows differ in scale, so the diagonal stays the pivot unless another entry is far larger.
    const float size = is_diagonal ? 8.0F * at(row, k) : at(row, k);
    raise_to(bids_ + k, (magnitude_bits(size) & ~row_bits) | static_cast<unsigned>(row));
  }
  [[nodiscard]] BOWSHOCK_INLINE int winner(int k) const {
    return static_cast<int>(bids_[k] & row_bits);
  }

  const Team& team_;
  int rows_;
  int height_;
  int stride_;
  int count_;
  float* factors_;
  float* entries_;
  float* scales_;
  unsigned* bids_;
  bool* is_taken_;
};

template <class Stored>
struct FactorizeKernel {
  Grid grid;
  StoredFactors<Stored> stored;
  BlockBatch batch;
  Tiles wavefront;
  Slabs slabs;
  bool pivoted;
  int stage;

  /// The first launch has no work for the couplings.
  [[nodiscard]] constexpr int teams_per_element() const {
    return slabs.panels + (stage == 0 ? 0 : stored.factors.most_couplings * slabs.pieces);
  }

  /// The side of an element's coupling number `index`, or -1.
  [[nodiscard]] BOWSHOCK_INLINE int coupled_side(int element, int index) const {
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (stored.factors.pattern.has(element, side) && index-- == 0) return side;
    }
    return -1;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int element = wavefront[task / teams_per_element()];
    const int number = task % teams_per_element();
    const bool in_block = number < slabs.panels;
    const int side = in_block ? 0 : coupled_side(element, (number - slabs.panels) / slabs.pieces);
    const bool is_last = stage == slabs.panels;
    const bool was_panel = number == stage - 1;
    if (side < 0 || (was_panel && !is_last)) return;

    const int first = (in_block ? number : (number - slabs.panels) % slabs.pieces) * slabs.width;
    const int count = at_most_a_slab((in_block ? shape.size : shape.rank) - first);
    const auto start_in = [&](const BlockPattern& pattern) {
      return in_block ? 0 : pattern.coupling_column(shape, element, side);
    };
    float* matrices = batch.matrices_of(shape, element);
    float* columns = matrices + (start_in(batch.pattern) + first) * shape.size;
    int* pivots = stored.factors.pivots + Offset{element} * shape.size;

    const Slab slab(team, slabs, count, scratch);
    slab.for_entries([&](int row, int j) { slab.at(row, j) = columns[j * shape.size + row]; });
    if (stage == 0) {
      add_earlier_neighbors(slab, element, matrices, first);
    } else if (!was_panel) {
      const int panel = (stage - 1) * slabs.width;
      slab.add_product(matrices + panel * shape.size, at_most_a_slab(shape.size - panel),
                       [&](int k, int j) {
                         float& entry = slab.at(pivots[panel + k], j);
                         const float value = entry;
                         entry = 0.0F;
                         return value;
                       });
    }
    if (!is_last) {
      if (number == stage) slab.eliminate(first, pivoted, pivots);
      slab.for_entries([&](int row, int j) { columns[j * shape.size + row] = slab.at(row, j); });
      return;
    }

    const BlockPattern& pattern = stored.factors.pattern;
    const Offset start = pattern.first_columns[element] + start_in(pattern);
    const auto target = [&](int j) { return start + (in_block ? pivots[first + j] : first + j); };
    team.team_barrier();
    for_range(team, count, [&](int j) { slab.scale(j) = stored.fit(&slab.at(0, j), target(j)); });
    team.team_barrier();
    slab.for_entries([&](int row, int j) {
      stored.column(target(j))[row] = stored.encode(slab.at(pivots[row], j), slab.scale(j));
    });
  }

  [[nodiscard]] BOWSHOCK_INLINE int at_most_a_slab(int count) const {
    return count < slabs.width ? count : slabs.width;
  }

  /// The Schur complement, for the block's columns from `first` on.
  BOWSHOCK_INLINE void add_earlier_neighbors(const Slab& slab, int element, const float* matrices,
                                             int first) const {
    const BlockShape shape(grid.shape);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      if (!stored.factors.pattern.follows(element, side)) continue;
      const float* coupling =
          matrices + batch.pattern.coupling_column(shape, element, side) * shape.size;
      for (int trace = 0; trace < shape.rank; trace += slabs.width) {
        slab.add_product(coupling + trace * shape.size, at_most_a_slab(shape.rank - trace),
                         [&](int k, int j) { return echo(element, side, trace + k, first + j); });
      }
    }
  }

  /// How one trace of an eliminated neighbour answers one of our unknowns.
  [[nodiscard]] BOWSHOCK_INLINE float echo(int element, int side, int trace, int unknown) const {
    const BlockShape shape(grid.shape);
    const BlockPattern& pattern = stored.factors.pattern;
    const SideRecord& record = grid.side(element, side);
    const Offset answers = pattern.first_columns[record.neighbor] +
                           pattern.coupling_column(shape, record.neighbor, record.neighbor_side);
    const TraceRow theirs(grid, record.neighbor_side, trace);
    float sum = 0.0F;
    for_traces_of(grid, side, unknown, [&](int ours, float weight) {
      const Stored* column = stored.column(answers + ours);
      sum -= weight * stored.scale(answers + ours) *
             theirs.times([&](int i) { return static_cast<float>(column[i]); });
    });
    return sum;
  }
};

}  // namespace

void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      const std::vector<int>& group_starts, Factorization method) {
  const Slabs slabs{BlockShape(grid.shape)};
  const int end = batch.elements.first + batch.elements.count;
  for (int first = batch.elements.first; first < end;) {
    const int next = *std::upper_bound(group_starts.begin(), group_starts.end(), first);
    const Tiles wavefront{first, std::min(next, end) - first, batch.elements.list};
    with_storage(grid, factors, [&](auto stored) {
      for (int stage = 0; stage <= slabs.panels; ++stage) {
        const FactorizeKernel<typename decltype(stored)::Entry> kernel{
            grid, stored, batch, wavefront, slabs, method != Factorization::kokkos_kernels, stage};
        launch_lean_teams("bowshock::blocks::factorize",
                          {0, wavefront.count * kernel.teams_per_element()},
                          slabs.scratch_doubles(), slabs.rows, kernel);
      }
    });
    first = next;
  }
}

}  // namespace bowshock
