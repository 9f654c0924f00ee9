#pragma once

#include "kernels/jacobian/stored_columns.hpp"

// A few columns of one element's matrices in a team's scratch, and the dense algebra on them.

namespace bowshock {

/// How an element's columns are cut into slabs.
struct Slabs {
  /// A thread's share of a product is this many columns of `rows_per_thread` rows, in registers.
  static constexpr int strip = 16;
  static constexpr int rows_per_thread = 4;

  int rows;
  /// A whole number of strips.
  int width = 3 * strip;
  /// In the block, and in each coupling.
  int panels = 0;
  int pieces = 0;

  explicit Slabs(const BlockShape& shape) : rows(shape.size) {
    const auto count = [&](int columns, int wide) { return (columns + wide - 1) / wide; };
    while (width > strip &&
           (count(rows, width - strip) == count(rows, width) ||
            !fits_shared_memory(scratch_doubles(), team_threads(rows, widest_lean_team))))
      width -= strip;
    panels = count(rows, width);
    pieces = count(shape.rank, width);
  }

  [[nodiscard]] constexpr int row_groups() const {
    return (rows + rows_per_thread - 1) / rows_per_thread;
  }
  /// For a product. An elimination takes one for each row.
  [[nodiscard]] constexpr int threads() const { return row_groups() * width / strip; }
  /// Of a row. The spare entries put neighbouring rows in different banks, and hold a Note.
  [[nodiscard]] constexpr int stride() const { return width + 4; }
  [[nodiscard]] constexpr Offset scratch_doubles() const { return Offset{rows} * stride() / 2; }
};

/// One team's `count` columns, row by row. Matrices in device memory are column-major.
class Slab {
  static constexpr int strip = Slabs::strip;

 public:
  using Entries = Vector<float, strip>;

  /// What a kernel likes to keep on one row, or on the column of that number.
  struct alignas(16) Note {
    Vector<float, 2> numbers;
    Vector<unsigned, 2> integers;
  };

  BOWSHOCK_INLINE Slab(const Team& team, const Slabs& slabs, int count, double* scratch)
      : team_(team),
        slabs_(slabs),
        count_(count),
        strips_((count + strip - 1) / strip),
        entries_(reinterpret_cast<float*>(scratch)) {}

  [[nodiscard]] BOWSHOCK_INLINE int count() const { return count_; }
  [[nodiscard]] BOWSHOCK_INLINE float& at(int row, int column) const {
    return entries_[row * slabs_.stride() + column];
  }
  [[nodiscard]] BOWSHOCK_INLINE Note& note(int index) const {
    return reinterpret_cast<Note&>(at(index, slabs_.width));
  }

  /// One row of a strip of our `columns` in device memory, with zeros past the last.
  [[nodiscard]] BOWSHOCK_INLINE Entries load(const float* columns, int row, int first) const {
    const float* from = columns + first * slabs_.rows + row;
    return tabulate<strip>([&](int j) {
      const float entry = first + j < count_ ? *from : 0.0F;
      advance(from, slabs_.rows);
      return entry;
    });
  }
  BOWSHOCK_INLINE void store(float* columns, int row, int first, const Entries& entries) const {
    float* to = columns + first * slabs_.rows + row;
    BOWSHOCK_UNROLL
    for (int j = 0; j < strip; ++j, advance(to, slabs_.rows)) {
      if (first + j < count_) *to = entries[j];
    }
  }

  /// Calls visit(row, first column) for the strips of the first `depth` rows.
  template <class Visit>
  BOWSHOCK_INLINE void for_strips(int depth, const Visit& visit) const {
    for_range(team_, depth * strips_, [&](int i) { visit(i % depth, i / depth * strip); });
  }
  [[nodiscard]] BOWSHOCK_INLINE Entries get(int row, int first) const {
    const Strip whole = reinterpret_cast<Strip&>(at(row, first));
    return whole.values;
  }
  BOWSHOCK_INLINE void set(int row, int first, const Entries& entries) const {
    reinterpret_cast<Strip&>(at(row, first)) = {entries};
  }
  BOWSHOCK_INLINE void read(const float* columns) const {
    for_strips(slabs_.rows,
               [&](int row, int first) { set(row, first, load(columns, row, first)); });
  }

  /// Multiplies `left` by the first `depth` rows. The product is added to `result`, or replaces it.
  template <bool Adds>
  BOWSHOCK_INLINE void multiply(const float* left, int depth, float* result) const {
    constexpr int held = Slabs::rows_per_thread;
    // A column of `left` is asked for this many steps before its use.
    constexpr int ahead = 4;
    const int rows = slabs_.rows;
    const int groups = slabs_.row_groups();
    for_strips(groups, [&](int group, int first) {
      const auto is_inside = [&](int r) { return group + r * groups < rows; };
      const auto row = [&](int r) { return is_inside(r) ? group + r * groups : group; };
      const auto from = tabulate<held>([&](int r) { return left + row(r); });
      const auto column = [&](int k) {
        const int start = (k < depth ? k : 0) * rows;
        return tabulate<held>([&](int r) { return from[r][start]; });
      };
      auto columns = tabulate<ahead>(column);
      auto sums =
          tabulate<held>([&](int r) { return Adds ? load(result, row(r), first) : Entries{}; });
      const auto add = [&](int k, const Vector<float, held>& factors) {
        const Entries right = get(k, first);
        BOWSHOCK_UNROLL
        for (int r = 0; r < held; ++r) sums[r] = sums[r] + factors[r] * right;
      };
      int k = 0;
      BOWSHOCK_KEEP_ROLLED
      for (; k + ahead <= depth; k += ahead) {
        BOWSHOCK_UNROLL
        for (int step = 0; step < ahead; ++step) {
          add(k + step, columns[step]);
          columns[step] = column(k + ahead + step);
        }
      }
      BOWSHOCK_UNROLL
      for (int step = 0; step + 1 < ahead; ++step) {
        if (k + step < depth) add(k + step, columns[step]);
      }
      BOWSHOCK_UNROLL
      for (int r = 0; r < held; ++r) {
        if (is_inside(r)) store(result, row(r), first, sums[r]);
      }
    });
  }

  /// Eliminates this slab's columns, which are the block's from `first` on, and notes their pivots.
  BOWSHOCK_INLINE void eliminate(int first, bool pivoted, int* pivots) const {
    const int rows = slabs_.rows;
    for_range(team_, rows, [&](int row) { note(row) = {}; });
    team_.team_barrier();
    for_range(team_, first, [&](int k) { is_taken(pivots[k]) = 1; });
    team_.team_barrier();
    for_range(team_, rows, [&](int row) { bid(row, 0, first, pivoted); });

    // A pivot's row is divided only at the end, so others can read it with one barrier a step.
    for (int k = 0; k < count_; ++k) {
      team_.team_barrier();
      const int pivot = winner(k);
      const int last_pivot = k > 0 ? winner(k - 1) : -1;
      const float inverse = 1.0F / at(pivot, k);
      for_range(team_, rows, [&](int row) {
        if (row == last_pivot) at(row, k - 1) = 1.0F;
        if (row == pivot) {
          is_taken(row) = 1;
          inverse_pivot(k) = inverse;
          pivots[first + k] = row;
          return;
        }
        const float multiplier = -at(row, k) * inverse;
        BOWSHOCK_KEEP_ROLLED
        for (int j = 0; j < count_; j += strip)
          set(row, j, get(row, j) + multiplier * get(pivot, j));
        at(row, k) = multiplier;
        if (k + 1 < count_) bid(row, k + 1, first, pivoted);
      });
    }
    team_.team_barrier();
    for_range(team_, count_ * count_, [&](int i) {
      const int k = i / count_;
      float& entry = at(winner(k), i % count_);
      entry = i + 1 == count_ * count_ ? inverse_pivot(k) : inverse_pivot(k) * entry;
    });
  }

 private:
  struct alignas(16) Strip {
    Entries values;
  };

  /// The compiler would work out a whole strip's addresses early, and spill registers for them.
  template <class Entry>
  static BOWSHOCK_INLINE void advance(Entry*& address, int step) {
    address += step;
#ifdef __CUDA_ARCH__
    asm volatile("" : "+l"(address));
    __builtin_assume(__isGlobal(address));
#endif
  }

  /// A bid is a magnitude whose last bits give way to the row's number, so the largest names it.
  static constexpr unsigned row_bits = 0x1fff;
  static_assert(5 * power(max_order + 1, 3) <= row_bits);

  // An elimination's notes.
  [[nodiscard]] BOWSHOCK_INLINE unsigned& best_bid(int k) const { return note(k).integers[0]; }
  [[nodiscard]] BOWSHOCK_INLINE float& inverse_pivot(int k) const { return note(k).numbers[0]; }
  [[nodiscard]] BOWSHOCK_INLINE unsigned& is_taken(int row) const { return note(row).integers[1]; }

  BOWSHOCK_INLINE void bid(int row, int k, int first, bool pivoted) const {
    const bool is_diagonal = row == first + k;
    if (is_taken(row) != 0 || !(pivoted || is_diagonal)) return;
    // Rows differ in scale, so the diagonal stays the pivot unless another entry is far larger.
    const float size = is_diagonal ? 8.0F * at(row, k) : at(row, k);
    raise_to(&best_bid(k), (magnitude_bits(size) & ~row_bits) | static_cast<unsigned>(row));
  }
  [[nodiscard]] BOWSHOCK_INLINE int winner(int k) const {
    return static_cast<int>(best_bid(k) & row_bits);
  }

  const Team& team_;
  Slabs slabs_;
  int count_;
  int strips_;
  float* entries_;
};

}  // namespace bowshock
