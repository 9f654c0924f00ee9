#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "core/simd/pack.hpp"

// Arithmetic on square, column-major blocks of a size known at compile time.

namespace bowshock::small_blocks {

/// Cuts a column into registers. The last one overlaps its neighbour, so all have the same width.
template <int Size>
struct Column {
  static constexpr int widest = register_bytes / sizeof(float);
  static constexpr int width = std::min(widest, Size >= 16  ? 16
                                                : Size >= 8 ? 8
                                                : Size >= 4 ? 4
                                                            : 1);
  static constexpr int parts = (Size + width - 1) / width;
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent size from an alias.
  typedef float Part __attribute__((vector_size(width * sizeof(float)), aligned(4)));

  static constexpr int start(int part) { return std::min(part * width, Size - width); }

  /// The most columns, of a divisor of the block's, whose sums fill at most 12 registers.
  static constexpr int held() {
    int count = std::clamp(12 / parts, 1, Size);
    while (Size % count != 0) --count;
    return count;
  }
};

/// Y -= A X for `Count` columns, with the sums held in registers.
template <int Size, int Count = 1>
inline void subtract_columns(const float* a, const float* x, float* y) {
  using Cut = Column<Size>;
  using Part = typename Cut::Part;
  struct Sum {
    Part value;
  };
  std::array<std::array<Sum, Cut::parts>, Count> sums{};
  BOWSHOCK_UNROLL
  for (int k = 0; k < Size; ++k) {
    BOWSHOCK_UNROLL
    for (int j = 0; j < Count; ++j) {
      BOWSHOCK_UNROLL
      for (int i = 0; i < Cut::parts; ++i) {
        sums[j][i].value -=
            *reinterpret_cast<const Part*>(a + k * Size + Cut::start(i)) * x[j * Size + k];
      }
    }
  }
  BOWSHOCK_UNROLL
  for (int j = 0; j < Count; ++j, y += Size) {
    BOWSHOCK_UNROLL
    for (int i = 0; i < Cut::parts; ++i)
      sums[j][i].value += *reinterpret_cast<const Part*>(y + Cut::start(i));
    BOWSHOCK_UNROLL
    for (int i = 0; i < Cut::parts; ++i)
      *reinterpret_cast<Part*>(y + Cut::start(i)) = sums[j][i].value;
  }
}

/// y -= A x for one of many blocks that stream from memory, upwards (`way` 1) or downwards (-1).
template <int Size>
inline void subtract_streamed(const float* a, int way, const float* x, float* y) {
  constexpr int line = 16;
  constexpr int ahead = 1024;
  for (int i = 0; i < Size * Size; i += line) __builtin_prefetch(a + way * ahead + i);
  subtract_columns<Size>(a, x, y);
}

/// C -= A B.
template <int Size>
inline void subtract_product(const float* a, const float* b, float* c) {
  constexpr int held = Column<Size>::held();
  for (int j = 0; j < Size; j += held) subtract_columns<Size, held>(a, b + j * Size, c + j * Size);
}

/// B becomes -A B.
template <int Size>
void negate_product(const float* a, float* b) {
  std::array<float, std::size_t{Size} * Size> result{};
  subtract_product<Size>(a, b, result.data());
  std::copy(result.begin(), result.end(), b);
}

/// Replaces a block by minus its inverse: Gauss-Jordan with column pivoting, in double precision.
template <int Size>
bool negate_inverse(float* block) {
  std::array<std::array<double, std::size_t{2} * Size>, Size> columns{};
  for (int j = 0; j < Size; ++j) {
    std::copy_n(block + j * Size, Size, columns[j].begin());
    columns[j][Size + j] = -1.0;
  }
  for (int k = 0; k < Size; ++k) {
    std::iter_swap(columns.begin() + k,
                   std::max_element(columns.begin() + k, columns.end(), [k](auto& a, auto& b) {
                     return std::abs(a[k]) < std::abs(b[k]);
                   }));
    if (!std::isnormal(columns[k][k])) return false;
    auto pivot = columns[k];
    for (double& entry : pivot) entry *= 1.0 / columns[k][k];
    for (auto& column : columns) {
      const double factor = column[k];
      for (int i = 0; i < 2 * Size; ++i) column[i] -= factor * pivot[i];
    }
    columns[k] = pivot;
  }
  for (int j = 0; j < Size; ++j) std::copy_n(columns[j].begin() + Size, Size, block + j * Size);
  return true;
}

}  // namespace bowshock::small_blocks
