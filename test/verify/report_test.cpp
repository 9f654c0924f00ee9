#include "verify/report.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

namespace bowshock::verify {
namespace {

TEST(Report, ARowFailsIfAnyCellDoes) {
  std::ostringstream out;
  Report report(out, {});
  report.table("name", "Caption.", {"First", "Second"});
  report.row({within(1.005, 1.0, 0.01), at_most(1.4, 1.0, 1.5)});
  report.row({within(0.98, 1.0, 0.01), at_most(1.4, 1.0, 1.5)});
  report.row({"label", beside(2.0, 1.0)});
  EXPECT_EQ(report.judged_rows(), 2);
  EXPECT_EQ(report.failed_rows(), 1);
  EXPECT_THAT(out.str(), testing::ContainsRegex("0.98 \\(1\\) !.*FAIL"));
}

TEST(Report, AKnownMissFailsOnlyWhenItGetsWorse) {
  std::ostringstream out;
  Report report(out, {});
  report.table("name", "Caption.", {"First", "Second"});
  const auto result_of = [&](double figure, bool rest_holds = true) {
    out.str("");
    report.row({known_miss(within(figure, 1.0, 0.01), 0.9), holds(rest_holds)});
    return out.str();
  };
  EXPECT_THAT(result_of(0.9), testing::ContainsRegex("0.9 \\(1\\) !.*known miss"));
  EXPECT_THAT(result_of(0.95), testing::HasSubstr("known miss"));
  EXPECT_THAT(result_of(0.995), testing::HasSubstr("pass"));
  EXPECT_THAT(result_of(0.88), testing::ContainsRegex("was 0.9.*FAIL"));
  EXPECT_THAT(result_of(1.2), testing::HasSubstr("FAIL"));
  EXPECT_THAT(result_of(std::nan("")), testing::HasSubstr("FAIL"));
  EXPECT_THAT(result_of(0.9, false), testing::HasSubstr("FAIL"));
  EXPECT_EQ(report.known_misses(), 2);
  EXPECT_EQ(report.failed_rows(), 4);
}

TEST(Report, NotANumberFailsEveryJudgement) {
  const double nan = std::nan("");
  for (const Cell& cell : {within(nan, 1.0, 1.0), at_most(nan, 1.0), at_least(nan, 1.0),
                           reaches_order(1.0, nan, 2.0, 1), reaches_order(1.0, 0.0, 2.0, 1)}) {
    EXPECT_EQ(cell.passed, false) << cell.text;
  }
}

}  // namespace
}  // namespace bowshock::verify
