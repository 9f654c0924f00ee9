#include "core/basis/polynomials.hpp"

#include <algorithm>
#include <cmath>

namespace bowshock {
namespace {

template <class Step>
double polish_root(double x, Step newton_step) {
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double step = newton_step(x);
    x -= step;
    if (std::abs(step) < 1e-16) break;
  }
  return x;
}

double gauss_point(int index, int count) {
  return polish_root(-std::cos(M_PI * (index + 0.75) / (count + 0.5)),
                     [&](double x) { return legendre(count, x) / legendre_slope(count, x); });
}

double lobatto_point(int index, int count) {
  const int degree = count - 1;
  // The points are the roots of L(degree + 1) - L(degree - 1).
  return polish_root(-std::cos(M_PI * index / degree), [&](double x) {
    return (legendre(degree + 1, x) - legendre(degree - 1, x)) /
           ((2 * degree + 1) * legendre(degree, x));
  });
}

/// The Lagrange polynomial of `node`, without the factor that belongs to `omitted`.
double lagrange_product(const std::vector<double>& points, int node, int omitted, double x) {
  double product = 1.0;
  for (int k = 0; k < static_cast<int>(points.size()); ++k) {
    if (k != node && k != omitted) product *= (x - points[k]) / (points[node] - points[k]);
  }
  return product;
}

}  // namespace

double legendre(int degree, double x) {
  double previous = 0.0;
  double current = degree < 0 ? 0.0 : 1.0;
  for (int k = 0; k < degree; ++k) {
    const double next = ((2 * k + 1) * x * current - k * previous) / (k + 1);
    previous = current;
    current = next;
  }
  return current;
}

double legendre_slope(int degree, double x) {
  double slope = 0.0;
  for (int k = degree - 1; k >= 0; k -= 2) slope += (2 * k + 1) * legendre(k, x);
  return slope;
}

double lowest_vcjh_c(int order) {
  double odd_factorial = 1.0;
  for (int k = 1; k < 2 * order; k += 2) odd_factorial *= k;
  return -2.0 / ((2 * order + 1) * odd_factorial * odd_factorial);
}

std::vector<double> make_points(PointSet set, int count) {
  std::vector<double> points(count, 0.0);
  // Mirroring makes the sets exactly symmetric, which reversed faces rely on.
  for (int i = 0; i < count / 2; ++i) {
    points[i] = set == PointSet::gauss_legendre  ? gauss_point(i, count)
                : set == PointSet::gauss_lobatto ? lobatto_point(i, count)
                                                 : -1.0 + 2.0 * i / (count - 1);
    points[count - 1 - i] = -points[i];
  }
  return points;
}

std::vector<double> quadrature_weights(const std::vector<double>& points) {
  const Matrix modal = modal_matrix(points);
  std::vector<double> weights(points.size());
  for (int i = 0; i < modal.columns; ++i) weights[i] = 2.0 * modal(0, i);
  return weights;
}

Matrix interpolation_matrix(const std::vector<double>& from, const std::vector<double>& to) {
  Matrix matrix(static_cast<int>(to.size()), static_cast<int>(from.size()));
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) matrix(i, j) = lagrange_product(from, j, j, to[i]);
  }
  return matrix;
}

Matrix derivative_matrix(const std::vector<double>& from, const std::vector<double>& to) {
  Matrix matrix(static_cast<int>(to.size()), static_cast<int>(from.size()));
  for (int i = 0; i < matrix.rows; ++i) {
    for (int j = 0; j < matrix.columns; ++j) {
      for (int k = 0; k < matrix.columns; ++k) {
        if (k != j) matrix(i, j) += lagrange_product(from, j, k, to[i]) / (from[j] - from[k]);
      }
    }
  }
  return matrix;
}

Matrix modal_matrix(const std::vector<double>& points) {
  const int count = static_cast<int>(points.size());
  const std::vector<double> gauss = make_points(PointSet::gauss_legendre, count);
  Matrix moments(count, count);
  for (int q = 0; q < count; ++q) {
    const double slope = legendre_slope(count, gauss[q]);
    const double weight = 2.0 / ((1.0 - gauss[q] * gauss[q]) * slope * slope);
    for (int k = 0; k < count; ++k) moments(k, q) = (k + 0.5) * weight * legendre(k, gauss[q]);
  }
  return moments * interpolation_matrix(points, gauss);
}

Matrix legendre_matrix(const std::vector<double>& points, int count) {
  Matrix matrix(static_cast<int>(points.size()), count);
  for (int i = 0; i < matrix.rows; ++i) {
    for (int k = 0; k < count; ++k) matrix(i, k) = legendre(k, points[i]);
  }
  return matrix;
}

Matrix projection_matrix(const std::vector<double>& from, const std::vector<double>& to) {
  // The product ignores the modes beyond the left matrix's columns.
  const int kept = static_cast<int>(std::min(from.size(), to.size()));
  return legendre_matrix(to, kept) * modal_matrix(from);
}

}  // namespace bowshock
