#include "core/basis/matrix.hpp"

#include <utility>

namespace bowshock {
namespace {

template <class Value>
std::vector<Value> multiply_along(const Matrix& matrix, std::size_t stride,
                                  const std::vector<Value>& values) {
  std::vector<Value> result(values.size() / matrix.columns * matrix.rows);
  Value* to = result.data();
  for (std::size_t first = 0; first < values.size(); first += stride * matrix.columns) {
    for (int row = 0; row < matrix.rows; ++row) {
      const double* weights = &matrix.entries[std::size_t(row) * matrix.columns];
      for (std::size_t i = first; i < first + stride; ++i) {
        Value sum{};
        for (int k = 0; k < matrix.columns; ++k) sum = sum + weights[k] * values[i + k * stride];
        *to++ = sum;
      }
    }
  }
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
