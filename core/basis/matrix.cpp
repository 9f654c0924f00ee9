#include "core/basis/matrix.hpp"

#include <utility>

namespace bowshock {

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
  std::size_t inner = 1;
  std::vector<double> result;
  for (int d = 0; d < dim; ++d) {
    const Matrix& matrix = *matrices[d];
    const std::size_t outer = values.size() / (inner * matrix.columns);
    result.assign(inner * matrix.rows * outer, 0.0);
    for (std::size_t o = 0; o < outer; ++o) {
      for (int row = 0; row < matrix.rows; ++row) {
        double* to = &result[(o * matrix.rows + row) * inner];
        for (int column = 0; column < matrix.columns; ++column) {
          const double* from = &values[(o * matrix.columns + column) * inner];
          const double entry = matrix(row, column);
          for (std::size_t i = 0; i < inner; ++i) to[i] += entry * from[i];
        }
      }
    }
    values.swap(result);
    inner *= matrix.rows;
  }
  return values;
}

std::vector<double> apply_tensor(const Matrix& matrix, int dim, std::vector<double> values) {
  return apply_tensor({&matrix, &matrix, &matrix}, dim, std::move(values));
}

}  // namespace bowshock
