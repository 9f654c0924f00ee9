#pragma once

#include <functional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace bowshock {

namespace exit_status {
constexpr int success = 0;
constexpr int failure = 1;
constexpr int bad_input = 2;
constexpr int stopped = 3;
constexpr int diverged = 4;
}  // namespace exit_status

/// A command or subcommand being described. It fronts CLI11, whose header takes ten seconds to
/// compile. A `Value` is a string, an int, a double or a vector of one of them; it must live until
/// the action runs, so keep it in a shared_ptr that the action captures.
class Command {
 public:
  /// Runs on every rank, with MPI and Kokkos started, and returns the exit status. An InputError,
  /// which must be thrown on all ranks alike, is printed once and gives `bad_input`.
  using Action = std::function<int()>;

  Command(CLI::App& app, Action& chosen) : app_(&app), chosen_(&chosen) {}

  Command subcommand(const std::string& name, const std::string& help);
  /// `name` is as in "-o,--output", or a bare word for a positional argument.
  template <class Value>
  Command& option(const std::string& name, Value& value, const std::string& help);
  template <class Value>
  Command& required(const std::string& name, Value& value, const std::string& help);
  Command& flag(const std::string& name, bool& value, const std::string& help);
  /// Adds --version, which prints `text` and ends the program.
  Command& version(const std::string& text);
  /// Text below the options in --help.
  Command& footer(const std::string& text);
  void action(const Action& run);

 private:
  CLI::App* app_;
  Action* chosen_;
};

/// Parses the command line against what `describe` declares and runs the chosen action.
int run_command_line(int argc, char** argv, const std::function<void(Command&)>& describe);

}  // namespace bowshock
