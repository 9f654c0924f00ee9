#include "core/sparse/block_lu.hpp"

#include <gtest/gtest.h>

#include <optional>
#include <random>

#include "core/sparse/subtrees.hpp"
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

/// The places of a grid's five-point stencil.
std::vector<BlockPlace> stencil(int width) {
  std::vector<BlockPlace> places;
  for (int i = 0; i < width * width; ++i) {
    places.push_back({i, i});
    for (const int next : {i % width + 1 < width ? i + 1 : -1, i + width}) {
      if (next >= 0 && next < width * width) places.insert(places.end(), {{i, next}, {next, i}});
    }
  }
  return places;
}

TEST(ParallelSparseSolver, GivesEveryRankTheSolution) {
  for (const auto& [width, size] : {std::pair{1, 4}, {2, 3}, {17, 6}, {24, 12}}) {
    const std::vector<BlockPlace> places = stencil(width);
    Numbers entries = random_numbers(places.size() * size * size, width);
    const Numbers expected = random_numbers(std::size_t{1} * width * width * size, 1);
    Numbers values(expected.size());
    double* entry = entries.data();
    for (const auto& [row, column] : places) {
      for (int i = 0; i < size * size; ++i, ++entry) {
        if (row == column && i % (size + 1) == 0) *entry += 2.0 * size;
        values[row * size + i % size] += *entry * expected[column * size + i / size];
      }
    }
    std::vector<float> blocks(entries.begin(), entries.end());
    BlockLu solver(width * width, size, places, MPI_COMM_WORLD);
    ASSERT_TRUE(solver.factorize(blocks.data()));
    solver.solve(values.data());
    EXPECT_LT(mismatch(values, expected), 1e-5) << width;

    // Only one rank meets this, in a corner.
    blocks[0] = std::nanf("");
    EXPECT_FALSE(solver.factorize(blocks.data())) << width;
  }
}

TEST(Subtrees, NestAndLeaveEachRankAShareOfTheWork) {
  const SparseElimination order(2500, stencil(50));
  for (const auto& [ranks, share] : {std::pair{2, 0.6}, {7, 0.35}, {32, 0.3}, {1000, 0.3}}) {
    const std::vector<RankRange> ranges = share_subtrees(order, ranks);
    Numbers loads(ranks);
    double total = 0.0;
    for (int row = 0; row < order.count(); ++row) {
      const auto [first, count] = ranges[row];
      for (int link = order.starts[row]; link < order.starts[row + 1]; ++link) {
        const RankRange& above = ranges[order.later[link]];
        ASSERT_TRUE(above.has(first) && above.has(first + count - 1));
      }
      total += elimination_work(order, row);
      for (int rank = first; rank < first + count; ++rank)
        loads.at(rank) += elimination_work(order, row);
    }
    EXPECT_LT(*std::max_element(loads.begin(), loads.end()), share * total) << ranks;
  }
}

}  // namespace
}  // namespace bowshock::test
