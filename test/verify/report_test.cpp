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

TEST(Report, NotANumberFailsEveryJudgement) {
  const double nan = std::nan("");
  for (const Cell& cell : {within(nan, 1.0, 1.0), at_most(nan, 1.0), at_least(nan, 1.0),
                           reaches_order(1.0, nan, 2.0, 1), reaches_order(1.0, 0.0, 2.0, 1)}) {
    EXPECT_EQ(cell.passed, false) << cell.text;
  }
}

}  // namespace
}  // namespace bowshock::verify
