#include "core/basis/matrix.hpp"

#include <algorithm>
#include <utility>

namespace bowshock {
namespace {

/// Works on `Count` stretches of `Width` numbers at a time; runs are at least as long.
template <std::size_t Width, std::size_t Count>
void multiply_runs(const Matrix& matrix, std::size_t run, std::size_t size, const double* from,
                   double* to) {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent size from an alias.
  typedef double Stretch __attribute__((vector_size(Width * sizeof(double)), aligned(8)));
  const int columns = matrix.columns;
  for (const double* end = from + size; from != end; from += run * columns) {
    const double* weights = matrix.entries.data();
    for (int row = 0; row < matrix.rows; ++row, weights += columns, to += run) {
      for (std::size_t next = 0; next < run; next += Count * Width) {
        // The last stretch overlaps the one before.
        const auto start = [&](std::size_t i) { return std::min(next + i * Width, run - Width); };
        Stretch sums[Count] = {};  // NOLINT(modernize-avoid-c-arrays): it keeps the alignment.
        for (int k = 0; k < columns; ++k) {
#pragma GCC unroll 4
          for (std::size_t i = 0; i < Count; ++i)
            sums[i] += weights[k] * *reinterpret_cast<const Stretch*>(from + k * run + start(i));
        }
#pragma GCC unroll 4
        for (std::size_t i = 0; i < Count; ++i)
          *reinterpret_cast<Stretch*>(to + start(i)) = sums[i];
      }
    }
  }
}

template <class Value>
std::vector<Value> multiply_along(const Matrix& matrix, std::size_t stride,
                                  const std::vector<Value>& values) {
  constexpr std::size_t numbers = sizeof(Value) / sizeof(double);
  std::vector<Value> result(values.size() / matrix.columns * matrix.rows);
  const std::size_t run = stride * numbers;
  const auto multiply = run > 8   ? multiply_runs<4, 4>
                        : run > 3 ? multiply_runs<4, 2>
                        : run > 1 ? multiply_runs<2, 2>
                                  : multiply_runs<1, 1>;
  multiply(matrix, run, values.size() * numbers, reinterpret_cast<const double*>(values.data()),
           reinterpret_cast<double*>(result.data()));
  return result;
}

template <class Value>
std::vector<Value> multiply_each_way(const std::array<const Matrix*, 3>& matrices, int dim,
                                     std::vector<Value> values) {
  std::size_t stride = 1;
  for (int d = 0; d < dim; stride *= matrices[d++]->rows)
    values = multiply_along(*matrices[d], stride, values);
  return values;
}

}  // namespace

Matrix operator*(const Matrix& left, const Matrix& right) {
  Matrix product(left.rows, right.columns);
  for (int i = 0; i < left.rows; ++i) {
    for (int k = 0; k < left.columns; ++k) {
      for (int j = 0; j < right.columns; ++j) product(i, j) += left(i, k) * right(k, j);
    }
  }
  return product;
}

std::vector<double> apply_tensor(const std::array<const Matrix*, 3>& matrices, int dim,
                                 std::vector<double> values) {
  return multiply_each_way(matrices, dim, std::move(values));
}

std::vector<Point> apply_tensor_to_points(const std::array<const Matrix*, 3>& matrices, int dim,
                                          std::vector<Point> values) {
  return multiply_each_way(matrices, dim, std::move(values));
}

std::vector<Point> apply_along(const Matrix& matrix, std::size_t stride,
                               const std::vector<Point>& values) {
  return multiply_along(matrix, stride, values);
}

std::vector<double> apply_tensor(const Matrix& matrix, int dim, std::vector<double> values) {
  return apply_tensor({&matrix, &matrix, &matrix}, dim, std::move(values));
}

}  // namespace bowshock
