#include <cmath>

#include "test/apps/program.hpp"

// The program with the tests' own gas in it, which BOWSHOCK_PROGRAM names.

namespace bowshock::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// The stream's speed is the unit of the model's rates, so dye' = -(1 + x) dye along it.
constexpr const char* channel_case = R"(mesh.file = "box.msh"
physics.equations = "euler"
gas.model = "dyed"
freestream = {pressure = 1e5, temperature = 300, mach = 2, dye = 0.8}
scheme.order = 3
line.middle = {from = [0, 0.4], to = [1, 0.4], points = 11}
[boundary]
left.type = "supersonic-inlet"
right.type = "supersonic-outlet"
bottom.type = "symmetry"
top.type = "slip-wall"
)";

double exact_dye(double x) { return 0.8 * std::exp(-x - 0.5 * x * x); }

double exact_stain(double x) {
  constexpr int steps = 1000;
  double sum = 0.0;
  for (int i = 0; i < steps; ++i) {
    const double at = x * (i + 0.5) / steps;
    sum += 0.1 * std::log(1.0 + std::pow((1.0 + at) * exact_dye(at), 2)) * x / steps;
  }
  return sum;
}

struct DyedGas : ProgramTest {
  void SetUp() override {
    const Ending made = bowshock({"mesh", "generate", "box", "--cells", "6", "2", "-o", "box.msh"});
    ASSERT_EQ(made.status, 0) << made.output;
    write_file(scratch / "case.toml", channel_case);
  }
};

TEST_F(DyedGas, ReachesItsExactSolutionAndWritesItsColumnsLast) {
  solve("out", {"linear.coarse_correction=on"}, 2);
  auto line = table("out/line-middle.csv");
  ASSERT_EQ(line["x"].size(), 11U);
  for (std::size_t i = 0; i < line["x"].size(); ++i) {
    EXPECT_NEAR(line["dye"][i], exact_dye(line["x"][i]), 1e-5);
    EXPECT_NEAR(line["stain"][i], exact_stain(line["x"][i]), 1e-5);
    EXPECT_NEAR(line["mach"][i], 2.0, 1e-6);
  }
  EXPECT_THAT(read_file(scratch / "out/line-middle.csv"), HasSubstr(",mach,dye,stain\n"));
  EXPECT_THAT(read_file(scratch / "out/solution.pvtu"), HasSubstr("Name=\"stain\""));
  EXPECT_THAT(read_file(scratch / "out/case.toml"), HasSubstr("dye = 0.8"));
}

TEST_F(DyedGas, RestartsExactlyAndKeepsASharpFrontPositive) {
  const Arguments in_time{"solver.mode=unsteady", "solver.end_time=2e-4", "scheme.order=2",
                          "initial.dye=0"};
  const auto with = [&](const Arguments& more) {
    Arguments all = in_time;
    all.insert(all.end(), more.begin(), more.end());
    return all;
  };
  solve("whole", in_time);
  solve("parts", with({"solver.max_iterations=3"}), 1, 3);
  solve("parts", with({"--restart", "parts/checkpoint.h5"}), 2);
  auto whole = table("whole/line-middle.csv");
  EXPECT_GT(whole["dye"][0], 0.5);
  EXPECT_LT(whole["dye"][10], 1e-3);
  EXPECT_THAT(whole["dye"], testing::Each(testing::Gt(-0.02)));
  for (const char* column : {"dye", "stain"})
    EXPECT_THAT(table("parts/line-middle.csv")[column],
                Pointwise(DoubleNear(1e-10), whole[column]));

  EXPECT_THAT(solve("other", {"gas.model=perfect", "--restart", "whole/checkpoint.h5"}, 1, 2),
              HasSubstr("density_times_stain"));
}

}  // namespace
}  // namespace bowshock::test
