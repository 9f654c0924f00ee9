#include <cmath>

#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::HasSubstr;
using testing::Not;

struct ErrorBars : ProgramTest {
  /// The sphere example's case, on a mesh of a fifth of its elements.
  void init_small_sphere() const {
    init("sphere");
    const Ending ending = bowshock({"mesh", "generate", "sphere", "-o", "small.msh", "--cells",
                                    "10", "24", "--radius", "0.1", "--case", "case.toml"});
    ASSERT_EQ(ending.status, 0) << ending.output;
    std::filesystem::rename(scratch / "small.msh", scratch / "sphere.msh");
  }
  [[nodiscard]] double value(const std::string& directory, const std::string& key) const {
    return summary(directory, "/boundaries/wall/" + key);
  }
  [[nodiscard]] double bar(const std::string& directory, const std::string& key) const {
    return value(directory, "error_estimate/" + key);
  }

  const std::vector<std::string> keys{"cd", "heat_rate", "peak_heat_flux"};
};

TEST_F(ErrorBars, FitADragThatShouldBeZero) {
  init("bump");
  for (const Arguments& options :
       {Arguments{"scheme.order=2"}, {"scheme.order=1", "output.error_estimate=next-order"}}) {
    solve("out", options);
    const double error = std::abs(summary("out", "/boundaries/wall/cd"));
    EXPECT_THAT(summary("out", "/boundaries/wall/error_estimate/cd"),
                AllOf(testing::Gt(error / 1.5), testing::Lt(error * 5)));
  }
}

TEST_F(ErrorBars, DrawAWarningWhereTheHeatFluxIsFarOff) {
  const auto solve_on = [&](const char* cells) {
    const Ending ending =
        bowshock({"mesh", "generate", "blunt-cylinder", "-o", "plane.msh", "--cells", cells, "32",
                  "--radius", "0.045", "--case", "heg.toml"});
    ASSERT_EQ(ending.status, 0) << ending.output;
    EXPECT_EQ(bowshock({"run", "heg.toml", "-o", cells}).status, 0);
  };
  write_file(scratch / "heg.toml", R"(
    mesh.file = "plane.msh"
    gas.model = "reacting"
    freestream = { density = 1.547e-3, temperature = 901, velocity = [5956, 0] }
    boundary.inflow.type = "supersonic-inlet"
    boundary.outflow.type = "supersonic-outlet"
    boundary.wall = { type = "isothermal-wall", temperature = 300, catalysis = "full" })");
  solve_on("4");
  solve_on("8");
  EXPECT_GT(value("4", "peak_heat_flux"), 1.2 * value("8", "peak_heat_flux"));
  EXPECT_THAT(warnings("4"), testing::Contains("heating-unresolved"));
  EXPECT_THAT(warnings("8"), Not(testing::Contains("heating-unresolved")));
}

TEST_F(ErrorBars, AreOfTheErrorsSizeBesideAnAxisAtTheFirstOrder) {
  init("sphere");
  solve("first", {"scheme.order=1"});
  solve("second");
  for (const char* key : {"heat_rate", "peak_heat_flux"}) {
    const double change = std::abs(value("second", key) - value("first", key));
    EXPECT_THAT(bar("first", key), AllOf(testing::Gt(change / 1.5), testing::Lt(change * 20)))
        << key;
  }
}

TEST_F(ErrorBars, CoverWhatAFinerMeshChangesBehindAShock) {
  init_small_sphere();
  solve("coarse");
  solve("next", {"output.error_estimate=next-order"});
  solve("fine", {"mesh.refine=2", "--restart", "coarse/checkpoint.h5"});
  for (const std::string& key : keys) {
    const double change = std::abs(value("fine", key) - value("coarse", key));
    for (const char* directory : {"coarse", "next"}) {
      EXPECT_GT(bar(directory, key), 0.7 * change) << key;
      // One point's error may cancel by chance, as the peak's does here.
      const double share = key == "peak_heat_flux" ? 0.03 : 0.005;
      EXPECT_LT(bar(directory, key), std::max(6.0 * change, share * value("fine", key))) << key;
    }
    EXPECT_LT(bar("fine", key), 0.6 * bar("coarse", key)) << key;
  }
  EXPECT_THAT(table("coarse/surface-wall.csv")["heat_flux_error"], Each(testing::Gt(0.0)));
}

TEST_F(ErrorBars, AreTheSameAfterARestartAndOnThreeRanks) {
  init_small_sphere();
  solve("first");
  solve("again", {"--restart", "first/checkpoint.h5"}, 3);
  for (const std::string& key : keys)
    EXPECT_NEAR(bar("again", key) / bar("first", key), 1.0, 0.1) << key;
}

TEST_F(ErrorBars, CountTheErrorOfALooseTolerance) {
  init("re40");
  solve("tight");
  solve("loose", {"solver.tolerance=3e-3", "solver.order_sequencing=false"});
  const double error = std::abs(value("loose", "cd") - value("tight", "cd"));
  ASSERT_GT(error, 3.0 * bar("tight", "cd"));
  EXPECT_GT(bar("loose", "cd"), 0.7 * error);
}

TEST_F(ErrorBars, ComeFromExplicitStepsToo) {
  init("bump");
  solve("newton", {"scheme.order=1"});
  solve("explicit", {"scheme.order=1", "solver.integrator=ssp-rk3", "solver.tolerance=1e-5",
                     "--restart", "newton/checkpoint.h5"});
  EXPECT_NEAR(bar("explicit", "cd") / bar("newton", "cd"), 1.0, 0.05);
}

TEST_F(ErrorBars, AreLeftOutWithAReason) {
  init("bump");
  for (const auto& [option, reason] : {std::pair{"scheme.order=0", "order 0"},
                                       {"output.error_estimate=none", "is \"none\""},
                                       {"solver.max_iterations=2", "did not converge"}}) {
    EXPECT_THAT(bowshock(run_into("out", {option})).output,
                AllOf(HasSubstr("no error bars: "), HasSubstr(reason), Not(HasSubstr("+-"))));
    EXPECT_THAT(read_file(scratch / "out/summary.json"),
                AllOf(HasSubstr("\"no_error_estimate\""), Not(HasSubstr("\"error_estimate\""))));
  }
}

TEST_F(ErrorBars, GetAsNarrowAsTheAccuracyAsks) {
  init_small_sphere();
  solve("out", {"scheme.order=1", "solver.accuracy=0.01"}, 2);
  EXPECT_FALSE(summary("out/previous-1", "/converged"));
  EXPECT_EQ(summary("out/previous-1", "/order"), 1);
  solve("truth", {"mesh.refine=2"});
  for (const std::string& key : keys) {
    EXPECT_LT(bar("out", key), 0.01 * value("out", key)) << key;
    EXPECT_NEAR(value("out", key) / value("truth", key), 1.0, 0.01) << key;
  }
}

TEST_F(ErrorBars, ThatCannotMeetTheAccuracyStopTheRunWithItsResults) {
  init_small_sphere();
  solve("plain", {"scheme.order=4"});
  const int memory = static_cast<int>(summary("plain", "/peak_memory_mb")) + 20;
  EXPECT_THAT(solve("out",
                    {"scheme.order=4", "solver.accuracy=1e-7",
                     "linear.memory_limit_mb=" + std::to_string(memory)},
                    1, 3),
              HasSubstr("solver.accuracy is out of reach"));
  EXPECT_FALSE(summary("out", "/converged"));
  EXPECT_GT(bar("out", "cd"), 0.0);
}

}  // namespace
}  // namespace bowshock::test
