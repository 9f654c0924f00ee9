#include "solvers/steady/step_control.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace bowshock::test {
namespace {

TEST(FirstBlur, IsAsThickOnARefinedMesh) {
  for (const int dim : {2, 3}) {
    const double elements = std::pow(50.0, dim);
    EXPECT_EQ(first_blur(elements * (1 << dim), dim), 2.0 * first_blur(elements, dim));
    EXPECT_EQ(first_blur(1.0, dim), SolverTuning::first_blur);
  }
}

TEST(StepControl, IsBoldOnlyAfterAnOrderThatMetItsGoalWithLongSteps) {
  const auto is_bold = [](int order, double earlier_cfl, bool has_settled) {
    Memo memo;
    memo.has_settled = has_settled ? 1.0 : 0.0;
    memo.forget_stage();
    const StepControl control({}, order, 0.0, earlier_cfl, memo);
    EXPECT_EQ(control.wants_boosts(), control.cfl() > SolverTuning::most_inherited_cfl);

    // A restart within the stage finds it as it was.
    memo.steps = 1.0;
    Memo read = Memo::from(memo.numbers());
    EXPECT_EQ(StepControl({}, order, 0.0, 1.0, read).wants_boosts(), control.wants_boosts());
    return control.wants_boosts();
  };
  EXPECT_TRUE(is_bold(2, 1e5, true));
  EXPECT_FALSE(is_bold(2, 1e5, false));
  EXPECT_FALSE(is_bold(2, 300.0, true));
  EXPECT_FALSE(is_bold(1, 1e5, true));
}

}  // namespace
}  // namespace bowshock::test
