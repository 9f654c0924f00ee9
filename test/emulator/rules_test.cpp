#include <gmock/gmock.h>

#include <cmath>

#include "kernels/launch.hpp"

// Each kernel here breaks a rule of GPUs that a CPU would let pass.

namespace bowshock::test {
namespace {

using testing::ExitedWithCode;

constexpr int threads = 32;

template <class Body>
void launch_one_team(const Body& body) {
  launch_lean_teams("faulty", {0, 1}, threads, threads, body);
  wait_for_device();
}

struct EmulatedOrder : testing::TestWithParam<bool> {
  bool earlier = std::exchange(emulator::settings().reversed, GetParam());

  ~EmulatedOrder() override { emulator::settings().reversed = earlier; }

  /// Each thread reads what its mirror image has written.
  static std::vector<double> mirrored(bool with_barrier) {
    const Field result("result", threads);
    launch_one_team([with_barrier, to = result.data()](const Team& team, int, double* scratch) {
      for_range(team, threads, [&](int i) { scratch[i] = i; });
      if (with_barrier) team.team_barrier();
      for_range(team, threads, [&](int i) { to[i] = scratch[threads - 1 - i]; });
    });
    return to_host(result);
  }
};

INSTANTIATE_TEST_SUITE_P(Both, EmulatedOrder, testing::Bool());

TEST_P(EmulatedOrder, CatchesAMissingBarrier) {
  EXPECT_THAT(mirrored(true), testing::Each(testing::Ge(0.0)));
  EXPECT_THAT(mirrored(false), testing::Contains(testing::IsNan()));
}

TEST_P(EmulatedOrder, ShowsATeamThatDoesNotAwaitAnother) {
  const Field values("values", 2);
  launch_ordered_teams("faulty", 2, 0, 1, [to = values.data()](const Team& team, int i, double*) {
    for_range(team, 1, [&](int) { to[i] = i == 0 ? 1.0 : to[0]; });
  });
  EXPECT_EQ(to_host(values)[1], GetParam() ? 0.0 : 1.0);
}

TEST_P(EmulatedOrder, CatchesADeadlock) {
  const DeviceArray<unsigned> counter("counter", 1);
  const auto wait_in_vain = [&] {
    launch_ordered_teams("faulty", 1, 0, 1,
                         [at = counter.data()](const Team&, int, double*) { await(at, 1); });
    wait_for_device();
  };
  EXPECT_EXIT(wait_in_vain(), ExitedWithCode(1), "awaits what no earlier team signals");
}

TEST(Emulator, CatchesAHostRead) {
  const Field field("private", 8);
  const volatile double* entries = field.data();
  EXPECT_EXIT(static_cast<void>(entries[3] + 0.0), ExitedWithCode(1),
              "the host touches the array private");
}

TEST(Emulator, CatchesAnOverrun) {
  const Field field("short", 100);
  const auto write = [&](int count) {
    launch_each("faulty", count, [to = field.data()](Offset i) { to[i] = 1.0; });
    wait_for_device();
  };
  write(100);
  EXPECT_EXIT(write(101), ExitedWithCode(1), "faulty overruns the array short");
  EXPECT_EXIT(launch_one_team([](const Team&, int, double* scratch) { scratch[threads] = 0.0; }),
              ExitedWithCode(1), "faulty overruns the array of scratch");
}

TEST(Emulator, CatchesABarrierThatSomeThreadsSkip) {
  const auto skip = [](const Team& team, int, double*) {
    if (team.team_rank() > 0) team.team_barrier();
  };
  EXPECT_EXIT(launch_one_team(skip), ExitedWithCode(1), "only some of a team's threads");
}

#if __has_builtin(__builtin_clear_padding)
TEST(Emulator, CatchesAnAddressOfTheHost) {
  std::vector<double> values(8);
  EXPECT_EXIT(launch_each("faulty", 1, [to = values.data()](Offset i) { to[i] = 1.0; }),
              ExitedWithCode(1), "faulty is given an address of the host");
}
#endif

TEST(Emulator, ShowsAMissingWait) {
  const PinnedArray answer("answer", 1);
  launch_each("late", 1, [to = answer.for_kernel(1)](Offset i) { to[i] = 1.0; });
  EXPECT_EQ(*answer.on_host(), 0.0);
  wait_for_device();
  EXPECT_EQ(*answer.on_host(), 1.0);
}

}  // namespace
}  // namespace bowshock::test
