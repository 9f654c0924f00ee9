#include <gtest/gtest.h>

#include <random>

#include "core/basis/symmetric_tensor.hpp"
#include "core/sparse/block_lu.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

TEST(BlockLu, SolvesRandomSparseSystemsOfEverySize) {
  constexpr int count = 40;
  std::mt19937 random(1);
  for (const int size : {1, 3, 4, 5, 12, 20}) {
    std::vector<BlockPlace> places;
    for (int i = 0; i < 4 * count; ++i)
      places.push_back({i % count, i < count ? i : int(random() % count)});
    Numbers entries = random_numbers(places.size() * size * size, size);
    // Large entries off the diagonal blocks' own diagonals make it regular, but only with pivoting.
    for (int i = 0; i < count * size; ++i) entries[i * size + (i + 1) % size] += 6.0 * size;
    const Numbers expected = random_numbers(std::size_t{count} * size, 100);
    Numbers values(expected.size());
    const double* entry = entries.data();
    for (const auto& [row, column] : places) {
      for (int i = 0; i < size * size; ++i)
        values[row * size + i % size] += *entry++ * expected[column * size + i / size];
    }

    BlockLu solver(count, size, places);
    ASSERT_TRUE(solver.factorize(std::vector<float>(entries.begin(), entries.end()).data()));
    solver.solve(values.data());
    EXPECT_LT(mismatch(values, expected), 1e-5) << size;
  }
}

TEST(BlockLu, ReportsASingularMatrix) {
  BlockLu solver(2, 1, {{0, 0}, {0, 1}, {1, 0}, {1, 1}});
  const std::vector<float> entries{1.0F, 2.0F, 2.0F, 4.0F};
  EXPECT_FALSE(solver.factorize(entries.data()));
}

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
