#include <fmt/core.h>

#include <iostream>
#include <memory>

#include "apps/commands.hpp"
#include "core/error.hpp"
#include "driver/terminal.hpp"
#include "verify/studies.hpp"

namespace bowshock {
namespace {

struct VerifyArguments {
  std::string study;
  std::string directory;
  bool quick = false;
  bool list = false;
};

std::vector<verify::Study> chosen_studies(const std::string& name) {
  if (name.empty()) return verify::all_studies();
  for (const verify::Study& study : verify::all_studies()) {
    if (name == study.name) return {study};
  }
  throw InputError("there is no study '" + name + "'; `bowshock verify --list` names them");
}

int run_studies(const VerifyArguments& arguments) {
  const std::vector<verify::Study> studies = chosen_studies(arguments.study);
  const Terminal terminal(&std::cout, MPI_COMM_WORLD);
  if (arguments.list) {
    for (const verify::Study& study : studies) {
      terminal.say(fmt::format("{:15}{}", study.name, study.summary));
    }
    return exit_status::success;
  }

  verify::Report report(std::cout, arguments.directory);
  terminal.say("References are in brackets, and ! marks a value that misses its target.");
  for (const verify::Study& study : studies) {
    terminal.say(fmt::format("\n## {}", study.name));
    study.run(report, arguments.quick ? verify::Extent::quick : verify::Extent::full);
  }
  const int misses = report.known_misses();
  terminal.say(fmt::format(
      "\n{} of {} rows pass{}", report.judged_rows() - report.failed_rows() - misses,
      report.judged_rows(), misses > 0 ? fmt::format("; known misses: {}", misses) : ""));
  return report.failed_rows() == 0 ? exit_status::success : exit_status::failure;
}

}  // namespace

void add_verify(Command& program) {
  const auto arguments = std::make_shared<VerifyArguments>();
  program.subcommand("verify", "Rerun the verification tables")
      .option("STUDY", arguments->study, "One study; all of them by default")
      .option("-o,--output", arguments->directory, "A folder for the tables, as CSV and Markdown")
      .flag("--quick", arguments->quick, "Run a cut of each study that takes seconds")
      .flag("--list", arguments->list, "Name the studies")
      .footer("Exit status: 0 every row passes or is a known miss, 1 a row fails, 2 bad input.")
      .action([arguments] { return run_studies(*arguments); });
}

}  // namespace bowshock
