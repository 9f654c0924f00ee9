#include "core/host_threads.hpp"

#include <gmock/gmock.h>

#include "core/counting.hpp"

namespace bowshock {
namespace {

struct HostThreads : testing::TestWithParam<int> {
  void SetUp() override { set_host_threads(GetParam()); }
  void TearDown() override { set_host_threads(1); }
};

INSTANTIATE_TEST_SUITE_P(Counts, HostThreads, testing::Values(1, 2, 7));

TEST_P(HostThreads, TakeEachIndexOnceAndHandOverInOrder) {
  for (const int count : {0, 1, 5, 64, 1001}) {
    std::vector<int> calls(count);
    share_on_host(count, [&](int i) { ++calls[i]; });
    EXPECT_EQ(calls, std::vector(count, 1));

    std::vector<int> used;
    make_on_host(
        count, [](int i) { return i; }, [&](int i) { used.push_back(i); });
    EXPECT_EQ(used, counting(count));
  }
}

TEST_P(HostThreads, ThrowWhatOneThreadWouldHave) {
  const auto fail_late = [](int i) {
    if (i >= 301) throw std::runtime_error(std::to_string(i));
  };
  EXPECT_THAT([&] { share_on_host(1000, fail_late); },
              testing::ThrowsMessage<std::runtime_error>(testing::StrEq("301")));
}

TEST_P(HostThreads, GrowAnArrayWithZerosAndKeepItsStart) {
  std::vector<double> values(1001, 3.0);
  grow_on_host(values, 1000001);
  std::vector<double> expected(1001, 3.0);
  expected.resize(1000001);
  EXPECT_TRUE(values == expected);
}

}  // namespace
}  // namespace bowshock
