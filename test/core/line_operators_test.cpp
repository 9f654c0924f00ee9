#include "core/discrete/line_operators.hpp"

#include <gtest/gtest.h>

#include "core/basis/polynomials.hpp"
#include "test/support/choices.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

LineOperators operators(int order, PointSet points, Correction correction, double c = 0.0) {
  SchemeSettings scheme;
  scheme.order = order;
  scheme.points = points;
  scheme.correction = correction;
  scheme.correction_c = c;
  return make_line_operators(scheme, order);
}

Numbers first(const LineOperators::Row& row, int count) {
  return {row.entries, row.entries + count};
}

TEST(LineOperators, HaveTheTabulatedPointsAndWeights) {
  const auto expect = [](PointSet set, const Numbers& points, const Numbers& weights) {
    const int n = int(points.size());
    const LineOperators line = operators(n - 1, set, Correction::dg);
    EXPECT_LT(mismatch(first(line.points, n), points), 1e-15) << name_of(set);
    EXPECT_LT(mismatch(first(line.weights, n), weights), 1e-14) << name_of(set);
  };
  expect(PointSet::gauss_legendre, {-std::sqrt(0.6), 0.0, std::sqrt(0.6)},
         {5.0 / 9, 8.0 / 9, 5.0 / 9});
  expect(PointSet::gauss_lobatto, {-1.0, -std::sqrt(0.2), std::sqrt(0.2), 1.0},
         {1.0 / 6, 5.0 / 6, 5.0 / 6, 1.0 / 6});
  expect(PointSet::equidistant, {-1.0, -1.0 / 3, 1.0 / 3, 1.0}, {0.25, 0.75, 0.75, 0.25});
}

TEST(LineOperators, AreExactForPolynomialsOfTheirOrder) {
  for (const PointSet set : every<PointSet>()) {
    for (const Correction correction : every<Correction>()) {
      for (int order = 1; order <= max_order; ++order) {
        SCOPED_TRACE(testing::Message() << name_of(set) << " " << name_of(correction) << order);
        const LineOperators line = operators(order, set, correction, -lowest_vcjh_c(order));
        const auto f = [&](double x) { return std::pow(0.5 * x + 0.7, order); };
        const auto slope = [&](double x) { return 0.5 * order * f(x) / (0.5 * x + 0.7); };
        const auto weigh = [&](const double* row) {
          double sum = 0.0;
          for (int j = 0; j <= order; ++j) sum += row[j] * f(line.points[j]);
          return sum;
        };
        for (int i = 0; i <= order; ++i) {
          EXPECT_NEAR(weigh(line.derivative.entries + i * line.n) - line.correction[0][i] * f(-1) +
                          line.correction[1][i] * f(1),
                      slope(line.points[i]), 1e-10);
        }
        EXPECT_NEAR(weigh(line.trace[0].entries), f(-1), 1e-12);
        EXPECT_NEAR(weigh(line.trace_slope[0].entries), -slope(-1), 1e-10);
        EXPECT_NEAR(weigh(line.trace_slope[1].entries), slope(1), 1e-10);
      }
    }
  }
}

// Huynh (2007) and Vincent, Castonguay and Jameson (2011).
TEST(LineOperators, RecoverTheKnownSchemes) {
  for (int order = 1; order <= max_order; ++order) {
    SCOPED_TRACE(order);
    const LineOperators dg = operators(order, PointSet::gauss_legendre, Correction::dg);
    const LineOperators g2 = operators(order, PointSet::gauss_lobatto, Correction::g2);
    const LineOperators sd = operators(order, PointSet::gauss_legendre, Correction::sd);
    for (int i = 0; i <= order; ++i) {
      // Galerkin's lifting; a correction lumped on the end point; the slope of (1 + x) L(x) / 2.
      EXPECT_NEAR(dg.correction[1][i], dg.trace[1][i] / dg.weights[i], 1e-11);
      EXPECT_NEAR(g2.correction[1][i], i == order ? 0.5 * order * (order + 1) : 0.0, 1e-11);
      const double x = sd.points[i];
      EXPECT_NEAR(sd.correction[1][i],
                  0.5 * (legendre(order, x) + (1.0 + x) * legendre_slope(order, x)), 1e-11);
    }
  }
  EXPECT_DOUBLE_EQ(lowest_vcjh_c(3), -2.0 / 1575.0);
  EXPECT_NEAR(operators(3, PointSet::gauss_legendre, Correction::custom, 1.0 / 1050.0).eta, 0.75,
              1e-15);
}

}  // namespace
}  // namespace bowshock::test
