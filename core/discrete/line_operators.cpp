#include "core/discrete/line_operators.hpp"

#include <algorithm>

#include "core/basis/polynomials.hpp"

namespace bowshock {
namespace {

double correction_eta(const SchemeSettings& scheme, int order) {
  if (order == 0) return 0.0;
  switch (scheme.correction) {
    case Correction::sd:
      return order / (order + 1.0);
    case Correction::g2:
      return (order + 1.0) / order;
    case Correction::custom:
      // A number c belongs to the final order only.
      return order == scheme.order ? scheme.correction_c / -lowest_vcjh_c(order) : 0.0;
    case Correction::dg:
      break;
  }
  return 0.0;
}

/// The slope of the right correction function (Vincent, Castonguay and Jameson 2011).
double correction_slope(int order, double eta, double x) {
  return 0.5 * (legendre_slope(order, x) +
                (eta * legendre_slope(order - 1, x) + legendre_slope(order + 1, x)) / (1.0 + eta));
}

template <int Size>
void assign(Vector<double, Size>& to, const std::vector<double>& from) {
  std::copy(from.begin(), from.end(), to.entries);
}

LineOperators::Folded fold(int n, const LineOperators::Square& matrix,
                           const Vector<LineOperators::Row, 2>& ends) {
  constexpr int half = LineOperators::Folded::half;
  LineOperators::Folded folded;
  for (int i = 0; 2 * i < n; ++i) {
    for (int j = 0; 2 * j < n; ++j) {
      const double mirrored = matrix[i * n + n - 1 - j];
      folded.by_difference[i * half + j] = 0.5 * (matrix[i * n + j] - mirrored);
      folded.by_sum[i * half + j] = 0.5 * (matrix[i * n + j] + mirrored);
    }
    folded.by_difference[i * half + half - 1] = 0.5 * (ends[0][i] + ends[1][i]);
    folded.by_sum[i * half + half - 1] = 0.5 * (ends[0][i] - ends[1][i]);
  }
  return folded;
}

}  // namespace

LineOperators make_line_operators(const SchemeSettings& scheme, int order) {
  const int n = order + 1;
  const std::vector<double> points = make_points(scheme.points, n);
  LineOperators line;
  line.n = n;
  line.eta = correction_eta(scheme, order) + scheme.correction_shift;
  assign(line.points, points);
  assign(line.weights, quadrature_weights(points));
  assign(line.lower_modes, (legendre_matrix(points, order) * modal_matrix(points)).entries);

  Matrix derivative = derivative_matrix(points, points);
  assign(line.uncorrected_derivative, derivative.entries);
  for (int end = 0; end < 2; ++end) {
    const double outward = 2.0 * end - 1.0;
    assign(line.trace[end], interpolation_matrix(points, {outward}).entries);
    const Matrix slope = derivative_matrix(points, {outward});
    for (int i = 0; i < n; ++i) {
      line.trace_slope[end][i] = outward * slope(0, i);
      line.correction[end][i] = correction_slope(order, line.eta, outward * points[i]);
      for (int j = 0; j < n; ++j) {
        derivative(i, j) -= outward * line.correction[end][i] * line.trace[end][j];
      }
    }
  }
  assign(line.derivative, derivative.entries);

  const std::vector<double> flux_points = make_points(scheme.flux_points, n);
  line.separate_flux_points = flux_points != points;
  assign(line.flux_points, flux_points);
  assign(line.flux_weights, quadrature_weights(flux_points));
  assign(line.to_flux_points, interpolation_matrix(points, flux_points).entries);
  assign(line.from_flux_points, interpolation_matrix(flux_points, points).entries);
  assign(line.flux_point_derivative, derivative_matrix(flux_points, flux_points).entries);
  line.folded_derivative = fold(n, line.derivative, line.correction);
  line.folded_flux_point_derivative = fold(n, line.flux_point_derivative, {});
  return line;
}

}  // namespace bowshock
