#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "kernels/jacobian/columns.hpp"

// Products and inverses of small matrices for one CPU core, with their sums held in registers.
// docs/performance.md compares them with Kokkos Kernels' and LAPACK's.

namespace bowshock::register_blocked {

/// AVX-512 has 32 registers, the others 16.
constexpr int most_chunks(int columns) { return register_bytes == 64 ? 4 : columns > 4 ? 2 : 3; }

/// C += A B, column-major, where C's columns are padded.
struct Product {
  int rows;
  int columns;
  int depth;
  const float* a;
  int a_stride;
  const float* b;
  int b_stride;
  float* c;
  int c_stride;

  /// Only the rows `step(k)` of B, for k below `depth`, take part.
  template <int Chunks, int Columns, class Step>
  void add_patch(int row, int column, const Step& step) const {
    Vector<Vector<Chunk, Chunks>, Columns> sums;
    float* to = c + Offset{column} * c_stride + row;
    BOWSHOCK_UNROLL
    for (int j = 0; j < Columns; ++j) {
      sums[j] =
          tabulate<Chunks>([&](int i) { return load_chunk(to + j * c_stride + i * chunk_size); });
    }
    const float* factors = b + Offset{column} * b_stride;
    for (int number = 0; number < depth; ++number) {
      const Offset k = step(number);
      const float* from = a + row + k * a_stride;
      const auto part = tabulate<Chunks>([&](int i) { return load_chunk(from + i * chunk_size); });
      BOWSHOCK_UNROLL
      for (int j = 0; j < Columns; ++j) sums[j] = sums[j] + factors[j * b_stride + k] * part;
    }
    BOWSHOCK_UNROLL
    for (int j = 0; j < Columns; ++j) {
      BOWSHOCK_UNROLL
      for (int i = 0; i < Chunks; ++i) store_chunk(to + j * c_stride + i * chunk_size, sums[j][i]);
    }
  }

  /// Calls add(chunks, row) for bands of rows whose sums for so many columns fit in the registers.
  template <int Columns, int Chunks = most_chunks(Columns), class Add>
  void for_bands(const Add& add, int row = 0) const {
    for (; row + (Chunks - 1) * chunk_size < rows; row += Chunks * chunk_size)
      add(std::integral_constant<int, Chunks>(), row);
    if constexpr (Chunks > 1) for_bands<Columns, Chunks - 1>(add, row);
  }

  BOWSHOCK_STAGE void add() const {
    const auto all = [](int k) { return k; };
    for_bands<4>([&](auto chunks, int row) {
      int column = 0;
      for (; column + 4 <= columns; column += 4) add_patch<chunks(), 4>(row, column, all);
      for (; column < columns; ++column) add_patch<chunks(), 1>(row, column, all);
    });
  }

  /// The same for `Columns` columns of B, of which only the `depth` rows in `steps` are not zero.
  template <int Columns>
  BOWSHOCK_STAGE void add_sparse(const int* steps, int column = 0) const {
    if constexpr (Columns > 6) {
      add_sparse<Columns / 2>(steps, column);
      add_sparse<Columns - Columns / 2>(steps, column + Columns / 2);
    } else {
      for_bands<Columns>([&](auto chunks, int row) {
        add_patch<chunks(), Columns>(row, column, [&](int k) { return steps[k]; });
      });
    }
  }
};

/// Gauss-Jordan inversion in place, by panels, with threshold row pivoting.
class Inversion {
 public:
  static constexpr int widest_panel = 16;

  /// `work` holds `widest_panel + 1` padded columns.
  Inversion(int size, float* matrix, float* work)
      : size_(size),
        height_(padded(size)),
        matrix_(matrix),
        pivot_rows_(work),
        panel_rows_(work + height_) {}

  BOWSHOCK_STAGE void run() {
    // Whatever lies in the padding must not be taken for a pivot.
    for (int j = 0; j < size_ && height_ > size_; ++j)
      std::fill(column(j) + size_, column(j + 1), 0.0F);
    int first = 0;
    if (size_ > 128) {
      for (; first + widest_panel <= size_; first += widest_panel) sweep<widest_panel>(first);
    }
    for (; first + 8 <= size_; first += 8) sweep<8>(first);
    for (; first + 4 <= size_; first += 4) sweep<4>(first);
    for (; first < size_; ++first) sweep<1>(first);
    for (int k = size_ - 1; k >= 0; --k) {
      const int row = static_cast<int>(pivot_rows_[k]);
      if (row != k) std::swap_ranges(column(k), column(k + 1), column(row));
    }
  }

 private:
  [[nodiscard]] float* column(int j) const { return matrix_ + Offset{j} * height_; }

  static Chunk row_numbers(int first) {
    Chunk numbers{};
    for (int i = 0; i < chunk_size; ++i) numbers[i] = static_cast<float>(i);
    return numbers + static_cast<float>(first);
  }

  /// Swapping rows is slow in this layout, so a pivot stays unless another is far larger.
  void choose_pivot(int k) {
    const float* entries = column(k);
    const float limit = 8.0F * std::abs(entries[k]);
    WideChunk beaten{};
    for (int i = k / chunk_size * chunk_size; i < height_; i += chunk_size) {
      const Chunk values = load_chunk(entries + i);
      beaten |= (values * values > limit * limit) & (row_numbers(i) > static_cast<float>(k));
    }
    int any = 0;
    for (int i = 0; i < chunk_size; ++i) any |= beaten[i];

    int best = k;
    if (any != 0) {
      for (int i = k + 1; i < size_; ++i)
        best = std::abs(entries[i]) > std::abs(entries[best]) ? i : best;
      for (int j = 0; j < size_; ++j) std::swap(column(j)[k], column(j)[best]);
    }
    pivot_rows_[k] = static_cast<float>(best);
  }

  /// One elimination step on the panel's own columns.
  template <int Width>
  void eliminate(int first, int k) {
    float* panel = column(first);
    const auto factors = tabulate<Width>([&](int j) { return panel[j * height_ + k]; });
    const float inverse = 1.0F / column(k)[k];
    for (int i = 0; i < height_; i += chunk_size) {
      const auto is_pivot = row_numbers(i) == static_cast<float>(k);
      const Chunk multipliers = (is_pivot ? Chunk{} + 1.0F : -load_chunk(column(k) + i)) * inverse;
      BOWSHOCK_UNROLL
      for (int j = 0; j < Width; ++j) {
        float* entries = panel + j * height_ + i;
        store_chunk(entries, (is_pivot ? Chunk{} : load_chunk(entries)) + factors[j] * multipliers);
      }
      store_chunk(column(k) + i, multipliers);
    }
  }

  template <int Width>
  void sweep(int first) {
    for (int k = first; k < first + Width; ++k) {
      choose_pivot(k);
      eliminate<Width>(first, k);
    }
    update<Width>(first, 0, first);
    update<Width>(first, first + Width, size_);
  }

  /// Applies the panel's steps to the columns from `begin` up to `end`.
  template <int Width>
  void update(int first, int begin, int end) {
    for (int j = begin; j < end; ++j) {
      std::memcpy(panel_rows_ + (j - begin) * Width, column(j) + first, Width * sizeof(float));
      std::memset(column(j) + first, 0, Width * sizeof(float));
    }
    Product{size_,       end - begin, Width,         column(first), height_,
            panel_rows_, Width,       column(begin), height_}
        .add();
  }

  int size_;
  int height_;
  float* matrix_;
  float* pivot_rows_;
  float* panel_rows_;
};

}  // namespace bowshock::register_blocked
