#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "apps/commands.hpp"
#include "apps/solving.hpp"
#include "core/collective.hpp"
#include "driver/accuracy.hpp"
#include "driver/rescale.hpp"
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
  Settings settings;
  std::optional<OuterSurface> shock;

  /// The same elements on the same ranks; a sweep over the mesh or the equations may change them.
  [[nodiscard]] bool suits(const Problem& problem) const {
    const bool fits =
        global_ids == problem.part.global_ids && shock.has_value() == problem.fits_shock &&
        count_unknowns(problem, 0) == problem.part.global_element_count * solution.variables;
    return global_min(fits ? 1.0 : 0.0, MPI_COMM_WORLD) > 0.0 &&
           problem.settings.solver.mode == SolverMode::steady;
  }
};

/// Marks the folder of a sweep that has not come to its end.
constexpr const char* unfinished_mark = "sweep.unfinished";

/// Whether an unfinished sweep left a checkpoint of this very case in `folder`.
bool may_resume(const std::filesystem::path& folder, const Problem& problem) {
  std::ifstream file(folder / "case.toml");
  const std::string then{std::istreambuf_iterator<char>(file), {}};
  std::error_code ignored;
  const bool fits = then == problem.filled_in && exists(folder / result_name::checkpoint, ignored);
  return global_max(fits && rank_of(MPI_COMM_WORLD) == 0 ? 1.0 : 0.0, MPI_COMM_WORLD) > 0.0;
}

int sweep(const SweepArguments& arguments) {
  MPI_Comm comm = MPI_COMM_WORLD;
  const RunOptions shared = command_line_options(arguments);
  const Terminal terminal(shared.log, comm);
  // A slip in the last value should not surface after hours of solving.
  for (const std::string& value : arguments.values) {
    read_case(arguments.file, arguments.overrides_for(value), comm);
  }

  const std::filesystem::path mark = shared.directory / unfinished_mark;
  std::error_code ignored;
  const bool resumes = global_max(exists(mark, ignored) ? 1.0 : 0.0, comm) > 0.0;
  std::optional<OutputDirectory> directory;
  bool is_cut_short = false;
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
      write_on_first_rank(comm, [&] { write_text(mark, ""); });
    }
    Solution guess;
    if (resumes && may_resume(options.directory, problem)) {
      options.restart = options.directory / result_name::checkpoint;
    } else if (!arguments.cold && arguments.key != "mesh.file" && arguments.key != "mesh.body" &&
               precedent.suits(problem)) {
      guess =
          rescaled(precedent.solution, problem.part.mesh.dim, precedent.settings, problem.settings);
      options.first_guess = &guess;
      if (precedent.shock) layers_of(problem, problem.part, comm)->follow(*precedent.shock);
    }

    RunResult result = run_to_accuracy(problem, options, comm);
    status = std::max(status, exit_status_of(result.outcome.status));
    table += sweep_row(value, result, problem);
    write_on_first_rank(comm, [&] { write_text(*directory / result_name::sweep, table); });
    if (result.converged())
      precedent = {problem.part.global_ids, std::move(result.solution), problem.settings,
                   result.shock};
    is_cut_short = global_max(shared.pending_signal(), comm) > 0;
    if (is_cut_short) break;
  }
  if (is_cut_short) status = std::max(status, exit_status::stopped);
  if (!is_cut_short) write_on_first_rank(comm, [&] { remove(mark); });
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
