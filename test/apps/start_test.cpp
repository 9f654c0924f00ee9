#include <algorithm>
#include <numeric>

#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

/// The example's throat chokes at 0.6847 A p / sqrt(R T).
struct Nozzle : ProgramTest {
  void SetUp() override { init("nozzle"); }

  void expect_choked(const Arguments& options, int ranks = 1) {
    solve("out", options, ranks);
    EXPECT_NEAR(summary("out", "/boundaries/outlet/mass_flow"), 0.3665, 0.002);
    EXPECT_LE(summary("out", "/iterations"), 80);
    EXPECT_THAT(warnings("out"), IsEmpty());
  }
};

TEST_F(Nozzle, StartsFromItsBoundaryConditionsAlone) {
  expect_choked({"boundary.outlet.pressure=100", "line.exit.from=[0.0999, 0]",
                 "line.exit.to=[0.0999, 0.0199]", "line.exit.points=41"},
                2);
  auto exit = table("out/line-exit.csv");
  const std::vector<double>& radii = exit["y"];
  const double mean = std::inner_product(radii.begin(), radii.end(), exit["mach"].begin(), 0.0) /
                      std::accumulate(radii.begin(), radii.end(), 0.0);
  // An area ratio of 4 gives this mean.
  EXPECT_NEAR(mean, 2.94, 0.15);
}

TEST_F(Nozzle, StartsFromAVacuumOrADiaphragm) {
  for (const std::string pressure : {"1", "x < 0 ? 5e5 : 10"}) {
    expect_choked(
        {"boundary.outlet.pressure=10", "initial.pressure=" + pressure, "initial.temperature=300"});
  }
}

TEST_F(Nozzle, TakesTheBackPressureThroughAShock) {
  expect_choked({});
  auto axis = table("out/line-axis.csv");
  EXPECT_NEAR(table("out/surface-wall.csv")["pressure"].back(), 3e5, 3e3);
  EXPECT_GT(*std::max_element(axis["mach"].begin(), axis["mach"].end()), 1.8);
  EXPECT_LT(axis["mach"].back(), 0.5);
}

using Start = ProgramTest;

TEST_F(Start, LetsAnInletSwallowItsStream) {
  init("inlet");
  solve("out");
  EXPECT_THAT(warnings("out"), IsEmpty());
  auto wall = table("out/surface-wall.csv");
  const auto middle =
      std::lower_bound(wall["x"].begin(), wall["x"].end(), 0.12) - wall["x"].begin();
  // The oblique shock's ratio, and the pressure at 35 km.
  EXPECT_NEAR(wall["pressure"][middle] / (2.01 * 574.6), 1.05, 0.06);
}

TEST_F(Start, ChokesAChannelThatHasNoBackPressure) {
  init("bump");
  solve("out", {"scheme.order=1", "boundary.outlet.type=supersonic-outlet"});
  EXPECT_THAT(warnings("out"), IsEmpty());
  // The throat is 0.8 high, and the totals are those of Mach 0.5.
  EXPECT_NEAR(summary("out", "/boundaries/outlet/mass_flow") / 0.6341, 1.0, 0.01);
}

TEST_F(Start, BringsALaminarWakeToRest) {
  init("capsule");
  solve("out", {}, 2);
  EXPECT_THAT(warnings("out"), IsEmpty());
  EXPECT_THAT(table("out/line-wake.csv")["velocity_x"], testing::Contains(testing::Lt(0.0)));
}

TEST_F(Start, GivesTheSameDragAtMachOneThousandthAsAtOneTenth) {
  init("re40");
  for (const std::string order : {"scheme.order=1", "scheme.order=2"}) {
    solve("slow", {order, "freestream.mach=0.001"});
    solve("fast", {order, "freestream.mach=0.1"});
    EXPECT_LE(summary("slow", "/iterations"), 25);
    EXPECT_NEAR(summary("slow", "/boundaries/wall/cd") / summary("fast", "/boundaries/wall/cd"),
                1.0, 0.01);
  }
}

TEST_F(Start, LeavesASlowFlowThatExplicitStepsKeep) {
  init("re40");
  const Arguments slow{"scheme.order=1", "freestream.mach=0.003"};
  solve("steady", slow);
  EXPECT_THAT(
      solve("explicit",
            {slow[0], slow[1], "solver.mode=unsteady", "solver.end_time=1", "solver.integrator=rk4",
             "solver.max_iterations=300", "--restart", "steady/checkpoint.h5"},
            1, 3),
      HasSubstr("33 times shorter"));
  EXPECT_NEAR(summary("explicit", "/boundaries/wall/cd"), summary("steady", "/boundaries/wall/cd"),
              1e-4);
}

TEST_F(Start, PlacesAShockInAboutAsManyStepsOnAFinerMesh) {
  init("cylinder");
  const auto steps_at_p0 = [&](const std::string& refine) {
    solve(refine, {"mesh.refine=" + refine, "scheme.order=1", "solver.tolerance=0.1",
                   "output.error_estimate=none"});
    const std::vector<double> orders = table(refine + "/history.csv")["order"];
    return std::count(orders.begin(), orders.end(), 0.0);
  };
  const auto coarse = steps_at_p0("0");
  EXPECT_GT(coarse, 10);
  EXPECT_LE(steps_at_p0("1"), coarse + 6);
}

TEST_F(Start, TakesTheSameStepsAfterARestart) {
  init("sphere");
  solve("whole");
  const std::vector<double> whole = table("whole/history.csv")["cfl"];
  for (const std::size_t steps : {std::size_t{5}, whole.size() - 12, whole.size() - 6}) {
    const std::string parts = std::to_string(steps);
    solve(parts, {"solver.max_iterations=" + parts}, 1, 3);
    solve(parts, {"--restart", parts + "/checkpoint.h5"});
    const std::vector<double> resumed = table(parts + "/history.csv")["cfl"];
    ASSERT_EQ(resumed.size(), whole.size()) << steps;
    for (std::size_t i = 0; i < whole.size(); ++i)
      EXPECT_NEAR(resumed[i] / whole[i], 1.0, 0.02) << i;
  }
}

struct Sweep : ProgramTest {
  static Arguments altitudes(const std::string& directory) {
    return {"sweep", "case.toml", "freestream.altitude", "40000", "45000", "55000",
            "-o",    directory};
  }
};

TEST_F(Sweep, IsSoonerWarmAndGoesOnAfterAKill) {
  init("sphere");
  Arguments cold = altitudes("cold");
  cold.emplace_back("--cold");
  ASSERT_EQ(bowshock(cold).status, 0);

  Process process(altitudes("warm"), scratch.path());
  ASSERT_TRUE(process.wait_until([&] { return exists(scratch / "warm/sweep.csv"); }));
  process.kill();
  process.finish();
  const Ending ending = bowshock(altitudes("warm"));
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.output, HasSubstr("restart     from"));
  EXPECT_FALSE(exists(scratch / "warm/sweep.unfinished"));

  auto warm = table("warm/sweep.csv");
  auto expected = table("cold/sweep.csv");
  ASSERT_EQ(warm["cd"].size(), 3);
  EXPECT_EQ(warm["iterations"][0], expected["iterations"][0]);
  for (const int row : {1, 2}) {
    EXPECT_LT(warm["iterations"][row], expected["iterations"][row]);
    EXPECT_NEAR(warm["heat_rate"][row] / expected["heat_rate"][row], 1.0, 1e-4);
  }
}

}  // namespace
}  // namespace bowshock::test
