#include <gtest/gtest.h>

#include <numeric>

#include "kernels/device.hpp"
#include "kernels/state/krylov_algebra.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

double product_of(const Numbers& a, const Numbers& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

TEST(KrylovAlgebra, HandlesAnyNumberOfColumnsOfAnyLength) {
  for (const auto& [size, count] : {std::pair{0, 2}, {8, 1}, {5000, 13}, {280'008, 2}, {64, 200}}) {
    const Numbers x = random_numbers(size, 1000);
    const Numbers factors = random_numbers(count, 1001);
    std::vector<Field> fields;
    std::vector<const double*> columns;
    Numbers expected_products;
    Numbers expected_sum = add(x, 1.0, x);
    for (int j = 0; j < count; ++j) {
      const Numbers column = random_numbers(size, j);
      columns.push_back(fields.emplace_back(to_device("bowshock::test", column)).data());
      expected_products.push_back(product_of(column, x));
      expected_sum = add(expected_sum, factors[j], column);
    }

    const Field y = to_device("bowshock::test", x);
    Numbers products(count, 1.0);
    dot_with_columns(size, columns, y.data(), products.data());
    EXPECT_LT(largest(add(products, -1.0, expected_products)), 1e-10) << size;
    double square = 1.0;
    add_columns(size, columns, factors.data(), 2.0, y.data(), &square);
    EXPECT_LT(largest(add(to_host(y), -1.0, expected_sum)), 1e-12) << size;
    EXPECT_NEAR(square, product_of(expected_sum, expected_sum), 1e-12 * square);
  }
}

}  // namespace
}  // namespace bowshock::test
