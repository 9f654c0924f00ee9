#include "core/sparse/block_lu.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "core/simd/vector.hpp"

namespace bowshock {
namespace {

/// y -= A x, with the sum held in registers of four floats.
template <int Size>
inline void subtract_product(const float* a, const float* x, float* y) {
  using Quad = float __attribute__((vector_size(16)));
  using Part = std::conditional_t<Size % 4 == 0, Quad, float>;
  constexpr int parts = Size * sizeof(float) / sizeof(Part);
  std::array<Part, parts> sums;
  std::memcpy(sums.data(), y, sizeof(sums));
  BOWSHOCK_UNROLL
  for (int j = 0; j < Size; ++j) {
    BOWSHOCK_UNROLL
    for (int i = 0; i < parts; ++i) {
      Part column;
      std::memcpy(&column, a + j * Size + i * (Size / parts), sizeof(column));
      sums[i] -= column * x[j];
    }
  }
  std::memcpy(y, sums.data(), sizeof(sums));
}

/// The first `columns` of x become -A x.
template <int Size>
void negate_product(const float* a, float* x, int columns) {
  for (int j = 0; j < columns; ++j, x += Size) {
    std::array<float, Size> result{};
    subtract_product<Size>(a, x, result.data());
    std::copy(result.begin(), result.end(), x);
  }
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

}  // namespace

BlockLu::BlockLu(int count, int size, const std::vector<BlockPlace>& places)
    : given_size_(size),
      size_(compiled_block_size(size)),
      order_(count, places),
      factors_(Offset{order_.blocks()} * size_ * size_),
      work_(Offset{count} * size_) {}

bool BlockLu::factorize(const float* blocks) {
  std::fill(factors_.begin(), factors_.end(), 0.0F);
  const int entries = size_ * size_;
  for (const Offset block : order_.given_blocks) {
    for (int j = 0; j < given_size_; ++j) {
      for (int i = 0; i < given_size_; ++i) factors_[block * entries + j * size_ + i] += *blocks++;
    }
  }
  for (Offset pivot = 0; pivot < order_.count(); ++pivot) {
    for (int i = given_size_; i < size_; ++i) factors_[pivot * entries + i * (size_ + 1)] = 1.0F;
  }
  bool is_regular = false;
  with_block_size(size_, [&](auto size) { is_regular = eliminate<decltype(size)::value>(); });
  return is_regular;
}

template <int Size>
bool BlockLu::eliminate() {
  constexpr Offset entries = Offset{Size} * Size;
  const int count = order_.count();
  float* pivots = factors_.data();
  float* lower = pivots + count * entries;
  float* upper = lower + order_.later.size() * entries;
  const auto subtract = [&](int left, int right, float* to) {
    for (int j = 0; j < Size; ++j)
      subtract_product<Size>(lower + left * entries, upper + right * entries + j * Size,
                             to + j * Size);
  };

  for (int k = 0; k < count; ++k) {
    if (!negate_inverse<Size>(pivots + k * entries)) return false;
    negate_product<Size>(pivots + k * entries, upper + order_.starts[k] * entries,
                         (order_.starts[k + 1] - order_.starts[k]) * Size);
    for (int a = order_.starts[k]; a < order_.starts[k + 1]; ++a) {
      subtract(a, a, pivots + order_.later[a] * entries);
      for (int b = a + 1, to = order_.starts[order_.later[a]]; b < order_.starts[k + 1]; ++b) {
        while (order_.later[to] != order_.later[b]) ++to;
        subtract(b, a, lower + to * entries);
        subtract(a, b, upper + to * entries);
      }
    }
  }
  return true;
}

template <int Size>
void BlockLu::substitute() {
  constexpr Offset entries = Offset{Size} * Size;
  const int count = order_.count();
  const float* lower = factors_.data() + count * entries;
  const float* upper = lower + order_.later.size() * entries;
  const auto at = [&](int row) { return work_.data() + Offset{row} * Size; };
  for (int k = 0; k < count; ++k) {
    negate_product<Size>(factors_.data() + k * entries, at(k), 1);
    for (int a = order_.starts[k]; a < order_.starts[k + 1]; ++a)
      subtract_product<Size>(lower + a * entries, at(k), at(order_.later[a]));
  }
  for (int k = count - 1; k >= 0; --k) {
    for (int a = order_.starts[k + 1] - 1; a >= order_.starts[k]; --a)
      subtract_product<Size>(upper + a * entries, at(order_.later[a]), at(k));
  }
}

void BlockLu::solve(double* values) {
  std::fill(work_.begin(), work_.end(), 0.0F);
  for (std::size_t row = 0; row < order_.turns.size(); ++row)
    std::copy_n(values + row * given_size_, given_size_,
                work_.begin() + Offset{order_.turns[row]} * size_);
  with_block_size(size_, [&](auto size) { substitute<decltype(size)::value>(); });
  for (std::size_t row = 0; row < order_.turns.size(); ++row)
    std::copy_n(work_.begin() + Offset{order_.turns[row]} * size_, given_size_,
                values + row * given_size_);
}

}  // namespace bowshock
