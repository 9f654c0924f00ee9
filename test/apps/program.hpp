#pragma once

#include <gmock/gmock.h>
#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "test/support/files.hpp"

namespace bowshock::test {

using Arguments = std::vector<std::string>;

struct Ending {
  /// 128 plus the signal's number if one ended it.
  int status = 0;
  /// Standard output and error together.
  std::string output;
};

/// The bowshock program, running in `directory`, under mpirun if on several ranks. The
/// variable BOWSHOCK_PROGRAM names another build of it.
class Process {
 public:
  Process(const Arguments& arguments, const std::filesystem::path& directory, int ranks = 1);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// False if the program ended, or its patience ran out, before `condition` held.
  bool wait_until(const std::function<bool()>& condition);
  bool wait_for_output(const std::string& text);
  /// To one rank alone.
  void signal(int number) const;
  /// Ends all ranks at once, as a node's failure would.
  void kill();
  /// Kills the program when its patience runs out.
  Ending finish();

  std::chrono::minutes patience{1};

 private:
  bool has_ended();
  [[nodiscard]] std::vector<pid_t> rank_processes() const;

  std::filesystem::path log_;
  int ranks_;
  pid_t id_ = 0;
  int status_ = -1;
};

/// Tests that use the program as a user does, in a folder of their own.
class ProgramTest : public testing::Test {
 protected:
  Ending bowshock(const Arguments& arguments, int ranks = 1) const;
  /// Writes the example as case.toml.
  void init(const std::string& example) const;
  /// The arguments that run case.toml into `directory`. Those of `options` that are KEY=VALUE get
  /// their --set.
  static Arguments run_into(const std::string& directory, const Arguments& options = {});
  /// Runs case.toml, and fails the test unless the exit status is the expected one.
  std::string solve(const std::string& directory, const Arguments& options = {}, int ranks = 1,
                    int expected_status = 0) const;

  /// A number or a truth in summary.json, by its path: "/boundaries/wall/cd".
  [[nodiscard]] double summary(const std::string& directory, const std::string& path) const;
  /// The `warning_codes` of summary.json.
  [[nodiscard]] std::vector<std::string> warnings(const std::string& directory) const;
  /// The columns of a CSV file, by name; a cell that is no number is NaN.
  [[nodiscard]] std::map<std::string, std::vector<double>> table(const std::string& file) const;

  ScratchDirectory scratch;
  /// After this a run counts as hung. A test of a large solve raises it.
  std::chrono::minutes patience{1};
};

}  // namespace bowshock::test
