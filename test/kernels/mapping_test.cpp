#include <gmock/gmock.h>

#include "kernels/device.hpp"
#include "test/launches/launches.hpp"

namespace bowshock::test {
namespace {

TEST(Mapping, SharesATileAmongAllThreadsOrGivesItToOne) {
  constexpr int tiles = 3;
  const int lanes = device().lanes;
  // The second is too large for a GPU's shared memory.
  for (const int points : {7, 2000}) {
    const Field result("bowshock::test", tiles * points * lanes);
    const DeviceArray<int> team_sizes("bowshock::test", tiles);
    const Field lane_numbers = to_device<double>("bowshock::test", {0, 1, 2, 3, 4, 5, 6, 7});
    reverse_points(tiles, points, lane_numbers.data(), result.data(), team_sizes.data());
    const std::vector<double> values = to_host(result);
    for (int i = 0; i < tiles * points * lanes; ++i) {
      const int tile = i / (points * lanes);
      const int point = i / lanes % points;
      ASSERT_EQ(values[i], i % lanes + 100 * (points - 1 - point) + tile);
    }
    const int threads = std::min(device_threads(), points == 7 ? 32 : 256);
    EXPECT_THAT(to_host(team_sizes), testing::Each(device().lanes_are_threads ? threads : 1));
  }
}

TEST(Mapping, LetsTeamsOfOneLaunchWaitForEarlierOnes) {
  constexpr int count = 3000;
  const DeviceArray<unsigned> counters("bowshock::test", count);
  const Field sums("bowshock::test", count);
  add_up_in_order(count, counters.data(), sums.data());
  EXPECT_EQ(to_host(sums).back(), count * (count - 1) / 2);
}

}  // namespace
}  // namespace bowshock::test
