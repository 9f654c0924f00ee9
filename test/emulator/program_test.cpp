#include "test/apps/program.hpp"

#include <cstdlib>
#include <regex>

namespace bowshock::test {
namespace {

using testing::HasSubstr;

struct GpuProgram : ProgramTest {
  void SetUp() override { init("bump"); }

  Ending run_with(const char* variable, const std::string& value, int ranks,
                  const Arguments& options = {}) {
    setenv(variable, value.c_str(), 1);
    Ending ending = bowshock(run_into("results", options), ranks);
    unsetenv(variable);
    return ending;
  }

  void expect_one_message(const Ending& ending, int status, const std::string& cause) const {
    EXPECT_EQ(ending.status, status);
    EXPECT_THAT(ending.output, HasSubstr(cause));
    EXPECT_EQ(ending.output.find("error:"), ending.output.rfind("error:")) << ending.output;
    EXPECT_FALSE(std::filesystem::exists(scratch / "results"));
  }
};

TEST_F(GpuProgram, NamesWhatKeepsItFromStarting) {
  for (const int ranks : {1, 2}) {
    for (const auto& [fault, cause] : {std::pair{"no-driver", "finds no driver"},
                                       {"no-gpu", "sees no GPU"},
                                       {"architecture", "has the architecture another"}}) {
      expect_one_message(run_with("BOWSHOCK_EMULATOR_FAULT", fault, ranks), 1, cause);
    }
    expect_one_message(run_with("BOWSHOCK_EMULATOR_MEMORY_MB", "1", ranks), 2, "the GPUs have");
  }
}

TEST_F(GpuProgram, EndsAllRanksWhenAKernelFails) {
  for (const Arguments& options : {Arguments{}, Arguments{"--timings"}}) {
    const Ending ending = run_with("BOWSHOCK_EMULATOR_FAULT", "kernel", 2, options);
    EXPECT_EQ(ending.status, 1);
    EXPECT_THAT(ending.output, HasSubstr("a kernel failed on the GPU"));
  }
}

// At P5 the assembly's scratch and the batches are most of what the solve needs.
TEST_F(GpuProgram, FitsInTheMemoryThatItAsksFor) {
  const Arguments options{"scheme.order=5", "solver.order_sequencing=false",
                          "solver.max_iterations=1"};
  const std::string refusal = run_with("BOWSHOCK_EMULATOR_MEMORY_MB", "1", 1, options).output;
  std::smatch match;
  ASSERT_TRUE(std::regex_search(refusal, match, std::regex("needs about ([0-9]+) MB"))) << refusal;
  const Ending ending =
      run_with("BOWSHOCK_EMULATOR_MEMORY_MB", std::to_string(std::stoi(match[1]) + 1), 1, options);
  EXPECT_EQ(ending.status, 3) << ending.output;
}

}  // namespace
}  // namespace bowshock::test
