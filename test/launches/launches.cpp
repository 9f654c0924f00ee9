#include "test/launches/launches.hpp"

#include "kernels/mapping.hpp"

namespace bowshock::test {
namespace {

constexpr int lanes = DefaultMapping::lanes;

struct Reversal {
  int points;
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

struct RunningSum {
  unsigned* counters;
  double* sums;

  BOWSHOCK_KERNEL void operator()(const Team& team, int i, double* /*scratch*/) const {
    for_range(team, 1, [&](int) {
      if (i > 0) await(counters + i - 1, 1);
      sums[i] = i > 0 ? i + load_fresh(sums + i - 1) : 0.0;
    });
    announce(team, counters + i);
  }
};

}  // namespace

void reverse_points(int tiles, int points, const double* lane_numbers, double* result,
                    int* team_sizes) {
  launch_teams("bowshock::test::reverse", {0, tiles}, Offset{points} * lanes, points * lanes,
               Reversal{points, lane_numbers, result, team_sizes});
}

void add_up_in_order(int count, unsigned* counters, double* sums) {
  launch_ordered_teams("bowshock::test::add_up", count, 0, 1, RunningSum{counters, sums});
}

}  // namespace bowshock::test
