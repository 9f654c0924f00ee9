#include "kernels/mapping.hpp"

#include <gmock/gmock.h>

namespace bowshock::test {
namespace {

constexpr int tiles = 3;
constexpr int points = 7;
constexpr int lanes = DefaultMapping::lanes;

/// Numbers a tile's entries in scratch, and writes them out with the points reversed.
struct Reversal {
  const double* lane_numbers;
  double* result;
  int* team_sizes;

  BOWSHOCK_KERNEL void operator()(const Team& team, int tile, double* scratch) const {
    using Map = DefaultMapping;
    Map::for_each(team, points, [&](int point, int lane) {
      Map::store(scratch + point * lanes + lane,
                 Map::load(lane_numbers + lane) + 100.0 * point + tile);
    });
    team.team_barrier();
    Map::for_each(team, points, [&](int point, int lane) {
      Map::store(result + (tile * points + point) * lanes + lane,
                 Map::load(scratch + (points - 1 - point) * lanes + lane));
    });
    if (team.team_rank() == 0) team_sizes[tile] = team.team_size();
  }
};

TEST(Mapping, SharesATileAmongAllThreadsOrGivesItToOne) {
  const Field result("bowshock::test", tiles * points * lanes);
  const DeviceArray<int> team_sizes("bowshock::test", tiles);
  const Field lane_numbers = to_device<double>("bowshock::test", {0, 1, 2, 3, 4, 5, 6, 7});
  launch_teams("bowshock::test", {0, tiles}, points * lanes, points * lanes,
               Reversal{lane_numbers.data(), result.data(), team_sizes.data()});
  const std::vector<double> values = to_host(result);
  for (int i = 0; i < tiles * points * lanes; ++i) {
    const int tile = i / (points * lanes);
    const int point = i / lanes % points;
    EXPECT_EQ(values[i], i % lanes + 100 * (points - 1 - point) + tile);
  }
  const int threads = std::min(Execution().concurrency(), points * lanes);
  EXPECT_THAT(to_host(team_sizes), testing::Each(maps_lanes_to_threads ? threads : 1));
}

}  // namespace
}  // namespace bowshock::test
