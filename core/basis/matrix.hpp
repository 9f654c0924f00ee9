#pragma once

#include <array>
#include <vector>

#include "core/point.hpp"

namespace bowshock {

/// A small row-major matrix on the host.
struct Matrix {
  int rows = 0;
  int columns = 0;
  std::vector<double> entries;

  Matrix() = default;
  Matrix(int row_count, int column_count)
      : rows(row_count), columns(column_count), entries(std::size_t(row_count) * column_count) {}

  double& operator()(int row, int column) { return entries[std::size_t(row) * columns + column]; }
  double operator()(int row, int column) const {
    return entries[std::size_t(row) * columns + column];
  }
};

Matrix operator*(const Matrix& left, const Matrix& right);

/// Applies `matrices[d]` along each direction d < dim of a tensor whose first index runs fastest.
std::vector<double> apply_tensor(const std::array<const Matrix*, 3>& matrices, int dim,
                                 std::vector<double> values);
std::vector<Point> apply_tensor_to_points(const std::array<const Matrix*, 3>& matrices, int dim,
                                          std::vector<Point> values);

/// Applies `matrix` along one direction, whose entries lie `stride` apart.
std::vector<Point> apply_along(const Matrix& matrix, std::size_t stride,
                               const std::vector<Point>& values);

/// Applies one matrix along every direction.
std::vector<double> apply_tensor(const Matrix& matrix, int dim, std::vector<double> values);

}  // namespace bowshock
