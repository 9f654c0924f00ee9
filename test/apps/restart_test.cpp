#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <random>

#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

using Restart = ProgramTest;

/// Far longer than any test.
const Arguments endless{"solver.end_time=1e4", "output.interval=", "shock.method=llav"};

TEST_F(Restart, CarriesATimeAccurateRunOnExactly) {
  init("sod");
  const Arguments options{"solver.end_time=0.02", "output.interval=0.005"};
  solve("whole", options);
  solve("parts", {options[0], options[1], "solver.max_iterations=35"}, 2, 3);
  solve("parts", {options[0], options[1], "--restart", "parts/checkpoint.h5"});
  EXPECT_THAT(table("parts/line-tube.csv")["density"],
              Pointwise(DoubleNear(1e-9), table("whole/line-tube.csv")["density"]));
  EXPECT_EQ(table("parts/history.csv")["iteration"], table("whole/history.csv")["iteration"]);
  const std::string series = read_file(scratch / "parts/solution.pvd");
  EXPECT_THAT(series, HasSubstr("step-00000000.pvtu"));
  EXPECT_THAT(series, HasSubstr("timestep=\"0.02\""));
}

TEST_F(Restart, TakesUpTheCaseAndCheckpointThatVersion010Wrote) {
  std::filesystem::copy(source_path("test/apps/stored/0.1.0"), scratch.path());
  EXPECT_THAT(solve("out", {"--restart", "checkpoint.h5", "solver.max_iterations=0"}, 2, 3),
              HasSubstr("at order 2, iteration 10"));
  // That version's own summary gave this entropy error.
  EXPECT_NEAR(summary("out", "/entropy_error/l2") / 0.00030514124236565065, 1.0, 1e-9);
  // It extrapolated total energy in subsonic flow, so its answer is a few Newton steps from ours.
  solve("on", {"--restart", "checkpoint.h5"});
  EXPECT_LE(summary("on", "/iterations"), 14);
  EXPECT_NEAR(summary("on", "/boundaries/wall/cl") / summary("out", "/boundaries/wall/cl"), 1.0,
              3e-3);
}

TEST_F(Restart, TakesUpTheNativeMeshThatVersion010Wrote) {
  std::filesystem::copy(source_path("test/apps/stored/0.1.0"), scratch.path());
  // That version's checkpoint fits only the mesh that it was written on.
  solve("out", {"mesh.file=bump.h5", "--restart", "checkpoint.h5", "solver.max_iterations=0"}, 1,
        3);
  EXPECT_NEAR(summary("out", "/entropy_error/l2") / 0.00030514124236565065, 1.0, 1e-9);
}

TEST_F(Restart, MovesToAnotherMeshOnceItsCheckpointIsWrittenAnew) {
  std::filesystem::copy(source_path("test/apps/stored/0.1.0"), scratch.path());
  ASSERT_EQ(bowshock({"mesh", "generate", "bump", "-o", "other.msh", "--cells", "23", "7"}).status,
            0);
  EXPECT_THAT(solve("old", {"mesh.file=other.msh", "--restart", "checkpoint.h5"}, 1, 2),
              HasSubstr("solver.max_iterations = 0"));
  solve("new", {"--restart", "checkpoint.h5", "solver.max_iterations=0"}, 1, 3);
  solve("moved", {"mesh.file=other.msh", "--restart", "new/checkpoint.h5"}, 3);
  solve("cold", {"mesh.file=other.msh"});
  EXPECT_LT(summary("moved", "/iterations"), summary("cold", "/iterations"));
  EXPECT_THAT(table("moved/surface-wall.csv")["pressure"],
              Pointwise(DoubleNear(1e-6), table("cold/surface-wall.csv")["pressure"]));
}

TEST_F(Restart, SaysWhenTheGasIsAnother) {
  init("sod");
  solve("first", {"solver.end_time=0.01"});
  const Arguments on{"solver.end_time=0.02", "--restart", "first/checkpoint.h5"};
  solve("same", on);
  EXPECT_THAT(read_file(scratch / "same/summary.json"), HasSubstr("\"warning_codes\": []"));
  EXPECT_THAT(solve("other", {"gas.gamma=1.67", on[0], on[1], on[2]}, 2),
              HasSubstr("gas.gamma was 1.4 and is 1.67"));
  EXPECT_THAT(read_file(scratch / "other/summary.json"), HasSubstr("\"restart-changed\""));
}

TEST_F(Restart, MovesToAnotherOrderOrAFinerMeshButNotAnotherDomain) {
  init("bump");
  solve("coarse");
  const double error = summary("coarse", "/entropy_error/l2");
  for (const std::string change : {"scheme.order=4", "mesh.refine=1"}) {
    solve(change, {change, "--restart", "coarse/checkpoint.h5"});
    EXPECT_LT(summary(change, "/entropy_error/l2"), 0.6 * error);
    EXPECT_LT(summary(change, "/iterations"), summary("coarse", "/iterations"));
  }
  EXPECT_THAT(solve("other", {"mesh.scale=2", "--restart", "coarse/checkpoint.h5"}, 1, 2),
              HasSubstr("another mesh"));
}

TEST_F(Restart, FollowsEachSignalAndTheTimeLimit) {
  init("sod");
  for (const auto& [number, ranks] :
       {std::pair{SIGTERM, 1}, {SIGINT, 1}, {SIGUSR1, 2}, {SIGHUP, 1}, {SIGXCPU, 1}}) {
    const std::string directory = std::to_string(number);
    Process process(run_into(directory, endless), scratch.path(), ranks);
    ASSERT_TRUE(process.wait_for_output("%"));
    process.signal(number);
    const Ending ending = process.finish();
    EXPECT_EQ(ending.status, 3) << ending.output;
    EXPECT_THAT(ending.output, HasSubstr("received signal " + directory));
    EXPECT_TRUE(exists(scratch / directory / "checkpoint.h5"));
  }
  Arguments limited = endless;
  limited.insert(limited.end(), {"solver.wall_time_limit=0.5", "--restart", "15/checkpoint.h5"});
  EXPECT_THAT(solve("limited", limited, 1, 3), HasSubstr("wall_time_limit"));
  EXPECT_GT(summary("limited", "/time"), summary("15", "/time"));
}

TEST_F(Restart, IsNotNeededToChangeTheShockTable) {
  init("sod");
  const std::string text = read_file(scratch / "case.toml");
  Process process(run_into("out", endless), scratch.path());
  ASSERT_TRUE(process.wait_for_output("%"));
  write_file(scratch / "case.toml", text + "[shock]\nkapa = 2\n");
  EXPECT_TRUE(process.wait_for_output("was ignored"));
  write_file(scratch / "case.toml", text + "[shock]\nkappa = 2\n");
  EXPECT_TRUE(process.wait_for_output("now applies"));
}

/// ci/kill-study runs it with more kills.
TEST_F(Restart, AfterAKillGivesTheSameAnswer) {
  const char* const wanted = std::getenv("BOWSHOCK_KILLS");
  const int kills = wanted == nullptr ? 2 : std::atoi(wanted);
  init("bump");
  const Arguments options{"output.checkpoint_every=1", "solver.tolerance=1e-11", "mesh.refine=1"};
  solve("whole", options);
  const auto iterations = static_cast<int>(summary("whole", "/iterations"));

  std::mt19937 random(11);
  for (int kill = 0; kill < kills; ++kill) {
    const std::string directory = "killed-" + std::to_string(kill);
    const std::filesystem::path history = scratch / directory / "history.csv";
    // Spread over the run, and then anywhere within an iteration or the writing of its checkpoint.
    const int rows = 2 + kill * (iterations - 3) / kills;
    Process process(run_into(directory, options), scratch.path(), 1 + kill % 3);
    ASSERT_TRUE(process.wait_until([&] {
      const std::string text = exists(history) ? read_file(history) : "";
      return std::count(text.begin(), text.end(), '\n') > rows;
    }));
    usleep(random() % 15000);
    process.kill();

    Arguments resume = options;
    resume.insert(resume.end(), {"--restart", directory + "/checkpoint.h5"});
    const std::string output = solve(directory, resume, 1 + (kill + 1) % 3);
    const std::size_t line = output.find("restart ");
    if (wanted != nullptr) std::cout << output.substr(line, output.find('\n', line) + 1 - line);
    EXPECT_THAT(table(directory + "/surface-wall.csv")["pressure"],
                Pointwise(DoubleNear(1e-8), table("whole/surface-wall.csv")["pressure"]));
    const std::vector<double> counted = table(directory + "/history.csv")["iteration"];
    EXPECT_EQ(counted.size(), counted.back());
  }
}

}  // namespace
}  // namespace bowshock::test
