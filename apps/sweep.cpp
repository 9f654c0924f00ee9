#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "apps/commands.hpp"
#include "apps/solving.hpp"
#include "core/collective.hpp"
#include "driver/accuracy.hpp"
#include "driver/terminal.hpp"
#include "io/output/output_directory.hpp"
#include "io/output/tables.hpp"

namespace bowshock {
namespace {

struct SweepArguments : CaseArguments {
  std::string key;
  std::vector<std::string> values;
  bool cold = false;

  [[nodiscard]] std::vector<std::string> overrides_for(const std::string& value) const {
    std::vector<std::string> all = overrides;
    all.push_back(key + "=" + value);
    return all;
  }
};

/// The last converged run, from which the next one starts.
struct Precedent {
  std::vector<GlobalIndex> global_ids;
  Solution solution;

  /// The same elements on the same ranks; a sweep over the mesh or the equations may change them.
  [[nodiscard]] bool suits(const Problem& problem) const {
    const bool fits =
        global_ids == problem.part.global_ids &&
        count_unknowns(problem, 0) == problem.part.global_element_count * solution.variables;
    return global_min(fits ? 1.0 : 0.0, MPI_COMM_WORLD) > 0.0 &&
           problem.settings.solver.mode == SolverMode::steady;
  }
};

int sweep(const SweepArguments& arguments) {
  MPI_Comm comm = MPI_COMM_WORLD;
  const RunOptions shared = command_line_options(arguments);
  const Terminal terminal(shared.log, comm);
  // A slip in the last value should not surface after hours of solving.
  for (const std::string& value : arguments.values) {
    read_case(arguments.file, arguments.overrides_for(value), comm);
  }

  std::optional<OutputDirectory> directory;
  std::string table = sweep_header(arguments.key);
  Precedent precedent;
  int status = exit_status::success;
  for (const std::string& value : arguments.values) {
    const std::string setting = arguments.key + "=" + value;
    terminal.say("\n== " + setting);
    RunOptions options = shared;
    options.start = std::chrono::steady_clock::now();
    options.directory /= file_name_part(setting);
    Problem problem = load_problem(arguments.file, arguments.overrides_for(value), comm);
    if (!directory) {
      directory.emplace(shared.directory, false, comm);
      terminal.note_earlier_results(*directory);
    }
    if (!arguments.cold && arguments.key != "mesh.file" && precedent.suits(problem)) {
      options.first_guess = &precedent.solution;
    }

    RunResult result = run_to_accuracy(problem, options, comm);
    status = std::max(status, exit_status_of(result.outcome.status));
    table += sweep_row(value, result, problem);
    write_on_first_rank(comm, [&] { write_text(*directory / result_name::sweep, table); });
    if (result.converged()) precedent = {problem.part.global_ids, std::move(result.solution)};
    if (global_max(shared.pending_signal(), comm) > 0) {
      status = std::max(status, exit_status::stopped);
      break;
    }
  }
  terminal.say(
      fmt::format("\n{}the table is in {}", table, (*directory / result_name::sweep).string()));
  return status;
}

}  // namespace

void add_sweep(Command& program) {
  const auto arguments = std::make_shared<SweepArguments>();
  Command command = program.subcommand("sweep", "Solve a case for several values of one key");
  arguments->declare(command);
  arguments->declare_directory(command);
  command.required("key", arguments->key, "The key to vary, such as freestream.mach")
      .required("values", arguments->values, "Its values, in the order to solve them")
      .flag("--cold", arguments->cold, "Start each from the initial state, not the last solution")
      .footer("Example: bowshock sweep wedge.toml freestream.mach 2 2.5 3")
      .action([arguments] { return sweep(*arguments); });
}

}  // namespace bowshock
