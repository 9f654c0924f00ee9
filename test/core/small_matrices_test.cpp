#include <gtest/gtest.h>

#include "core/basis/symmetric_tensor.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

TEST(PrincipalAxes, AreThoseThatATensorWasMadeOf) {
  for (int seed = 0; seed < 50; ++seed) {
    const int dim = 2 + seed % 2;
    const Numbers r = random_numbers(6, seed);
    const auto unit = [](const Point& a) { return (1.0 / norm(a)) * a; };
    const Point first = unit({r[0], r[1], dim == 3 ? r[2] : 0.0});
    const Point second =
        unit(cross(first, dim == 3 ? Point{r[3], r[4], r[5]} : Point{0.0, 0.0, 1.0}));
    SymmetricTensor tensor;
    tensor.add_outer(1e-8, first);
    tensor.add_outer(1.0, second);
    if (dim == 3) tensor.add_outer(2.0, cross(first, second));

    const PrincipalAxes axes(tensor, dim);
    EXPECT_NEAR(axes.values[0], 1e-8, 1e-14);
    EXPECT_NEAR(axes.values[1], 1.0, 1e-14);
    EXPECT_NEAR(std::abs(dot(axes.directions[0], first)), 1.0, 1e-14);
    EXPECT_NEAR(axes.tensor().between(second, second), 1.0, 1e-14);
  }
}

}  // namespace
}  // namespace bowshock::test
