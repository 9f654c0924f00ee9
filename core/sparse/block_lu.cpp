#include "core/sparse/block_lu.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <iterator>
#include <set>
#include <stdexcept>

#include "core/simd/vector.hpp"

namespace bowshock {
namespace {

/// Takes the node with the fewest neighbours each time, and joins those to each other. Returns the
/// nodes in that order, and leaves each with the neighbours that it had when its turn came.
std::vector<int> order_by_minimum_degree(std::vector<std::vector<int>>& neighbors) {
  std::set<std::pair<std::size_t, int>> waiting;
  for (int node = 0; node < static_cast<int>(neighbors.size()); ++node)
    waiting.emplace(neighbors[node].size(), node);
  std::vector<int> order;
  std::vector<int> joined;
  while (!waiting.empty()) {
    const int node = waiting.extract(waiting.begin()).value().second;
    order.push_back(node);
    for (const int other : neighbors[node]) {
      waiting.erase({neighbors[other].size(), other});
      joined.clear();
      std::set_union(neighbors[node].begin(), neighbors[node].end(), neighbors[other].begin(),
                     neighbors[other].end(), std::back_inserter(joined));
      neighbors[other].clear();
      std::copy_if(joined.begin(), joined.end(), std::back_inserter(neighbors[other]),
                   [&](int each) { return each != node && each != other; });
      waiting.emplace(neighbors[other].size(), other);
    }
  }
  return order;
}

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

/// The sizes are those of a constant or a linear function, of a scalar or a gas, in 2D or 3D.
template <int... Sizes, class Visit>
void with_size(int size, const Visit& visit) {
  if (!((size == Sizes && (visit(std::integral_constant<int, Sizes>()), true)) || ...))
    throw std::logic_error("no block solver is compiled for this size");
}

template <class Visit>
void with_block_size(int size, const Visit& visit) {
  with_size<1, 3, 4, 5, 12, 20>(size, visit);
}

}  // namespace

BlockLu::BlockLu(int count, int size, const std::vector<BlockPlace>& places)
    : size_(size), turns_(count), work_(Offset{count} * size) {
  std::vector<std::vector<int>> neighbors(count);
  for (const auto& [row, column] : places) {
    if (row == column) continue;
    neighbors[row].push_back(column);
    neighbors[column].push_back(row);
  }
  for (std::vector<int>& list : neighbors) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  const std::vector<int> order = order_by_minimum_degree(neighbors);
  for (int turn = 0; turn < count; ++turn) turns_[order[turn]] = turn;
  for (const int node : order) {
    for (const int other : neighbors[node]) later_.push_back(turns_[other]);
    std::sort(later_.begin() + starts_.back(), later_.end());
    starts_.push_back(static_cast<int>(later_.size()));
  }
  factors_.resize((count + 2 * later_.size()) * size * size);
  for (const auto& [row, column] : places)
    given_blocks_.push_back(block_at(turns_[row], turns_[column]));
}

Offset BlockLu::block_at(int row, int column) const {
  if (row == column) return row;
  const auto [first, second] = std::minmax(row, column);
  const auto found = std::lower_bound(later_.begin() + starts_[first],
                                      later_.begin() + starts_[first + 1], second);
  return Offset(turns_.size() + (row < column ? later_.size() : 0)) + (found - later_.begin());
}

bool BlockLu::factorize(const float* blocks) {
  std::fill(factors_.begin(), factors_.end(), 0.0F);
  const int entries = size_ * size_;
  for (const Offset block : given_blocks_) {
    for (int i = 0; i < entries; ++i) factors_[block * entries + i] += *blocks++;
  }
  bool is_regular = false;
  with_block_size(size_, [&](auto size) { is_regular = eliminate<decltype(size)::value>(); });
  return is_regular;
}

template <int Size>
bool BlockLu::eliminate() {
  constexpr Offset entries = Offset{Size} * Size;
  const int count = static_cast<int>(turns_.size());
  float* pivots = factors_.data();
  float* lower = pivots + count * entries;
  float* upper = lower + later_.size() * entries;
  const auto subtract = [&](int left, int right, float* to) {
    for (int j = 0; j < Size; ++j)
      subtract_product<Size>(lower + left * entries, upper + right * entries + j * Size,
                             to + j * Size);
  };

  for (int k = 0; k < count; ++k) {
    if (!negate_inverse<Size>(pivots + k * entries)) return false;
    negate_product<Size>(pivots + k * entries, upper + starts_[k] * entries,
                         (starts_[k + 1] - starts_[k]) * Size);
    for (int a = starts_[k]; a < starts_[k + 1]; ++a) {
      subtract(a, a, pivots + later_[a] * entries);
      for (int b = a + 1, to = starts_[later_[a]]; b < starts_[k + 1]; ++b) {
        while (later_[to] != later_[b]) ++to;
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
  const int count = static_cast<int>(turns_.size());
  const float* lower = factors_.data() + count * entries;
  const float* upper = lower + later_.size() * entries;
  const auto at = [&](int row) { return work_.data() + Offset{row} * Size; };
  for (int k = 0; k < count; ++k) {
    negate_product<Size>(factors_.data() + k * entries, at(k), 1);
    for (int a = starts_[k]; a < starts_[k + 1]; ++a)
      subtract_product<Size>(lower + a * entries, at(k), at(later_[a]));
  }
  for (int k = count - 1; k >= 0; --k) {
    for (int a = starts_[k + 1] - 1; a >= starts_[k]; --a)
      subtract_product<Size>(upper + a * entries, at(later_[a]), at(k));
  }
}

void BlockLu::solve(double* values) {
  for (std::size_t row = 0; row < turns_.size(); ++row)
    std::copy_n(values + row * size_, size_, work_.begin() + Offset{turns_[row]} * size_);
  with_block_size(size_, [&](auto size) { substitute<decltype(size)::value>(); });
  for (std::size_t row = 0; row < turns_.size(); ++row)
    std::copy_n(work_.begin() + Offset{turns_[row]} * size_, size_, values + row * size_);
}

}  // namespace bowshock
