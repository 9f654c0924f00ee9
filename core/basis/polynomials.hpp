#pragma once

#include <vector>

#include "core/basis/matrix.hpp"
#include "core/choices.hpp"

// Points and polynomials on [-1, 1].

namespace bowshock {

double legendre(int degree, double x);
double legendre_slope(int degree, double x);

/// The c below which VCJH schemes of an order of one or more are unstable (Vincent, Castonguay and
/// Jameson 2011).
double lowest_vcjh_c(int order);

/// `count` ascending points. A single point is the midpoint in every set.
std::vector<double> make_points(PointSet set, int count);

/// The integrals of the Lagrange polynomials on `points`.
std::vector<double> quadrature_weights(const std::vector<double>& points);

/// From values at `from` to the values, or the slopes, of their interpolant at `to`.
Matrix interpolation_matrix(const std::vector<double>& from, const std::vector<double>& to);
Matrix derivative_matrix(const std::vector<double>& from, const std::vector<double>& to);

/// From values at `points` to their interpolant's Legendre coefficients.
Matrix modal_matrix(const std::vector<double>& points);

/// From `count` Legendre coefficients to values at `points`.
Matrix legendre_matrix(const std::vector<double>& points, int count);

/// From values at `from` to the L2 projection of their interpolant onto the polynomials on `to`.
Matrix projection_matrix(const std::vector<double>& from, const std::vector<double>& to);

}  // namespace bowshock
