#include "core/sparse/block_lu.hpp"

#include <gtest/gtest.h>

#include <optional>
#include <random>

#include "solvers/linear/coarse/device_block_lu.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

/// On the host or on the device.
struct SparseSolver : testing::TestWithParam<bool> {
  /// Nothing if the matrix is singular.
  static std::optional<Numbers> solve(int size, const std::vector<BlockPlace>& places,
                                      const Numbers& entries, Numbers values) {
    const std::vector<float> blocks(entries.begin(), entries.end());
    const int count = static_cast<int>(values.size()) / size;
    if (!GetParam()) {
      BlockLu solver(count, size, places);
      if (!solver.factorize(blocks.data())) return std::nullopt;
      solver.solve(values.data());
      return values;
    }
    DeviceBlockLu solver(count, size, places);
    if (!solver.factorize(to_device("bowshock::test", blocks).data())) return std::nullopt;
    const Field solution("bowshock::test", values.size());
    // The second solve must not take the first one's results for its own.
    solver.solve(Field("bowshock::test", values.size()).data(), solution.data());
    solver.solve(to_device("bowshock::test", values).data(), solution.data());
    return to_host(solution);
  }
};

INSTANTIATE_TEST_SUITE_P(OnDevice, SparseSolver, testing::Bool());

TEST_P(SparseSolver, SolvesRandomSparseSystemsOfEverySize) {
  constexpr int count = 40;
  std::mt19937 random(1);
  for (const int size : {1, 3, 4, 5, 6, 12, 18, 20, 28}) {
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
    EXPECT_LT(mismatch(solve(size, places, entries, values).value(), expected), 1e-5) << size;
  }
}

TEST_P(SparseSolver, ReportsASingularMatrix) {
  EXPECT_FALSE(solve(1, {{0, 0}, {0, 1}, {1, 0}, {1, 1}}, {1.0, 2.0, 2.0, 4.0}, {1.0, 1.0}));
}

}  // namespace
}  // namespace bowshock::test
