#include "test/apps/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

namespace bowshock::test {
namespace {

/// Ours, less what MPI_Init added, by which a child would take itself for a rank of this test.
std::vector<std::string> child_environment() {
  std::vector<std::string> variables{"OMPI_ALLOW_RUN_AS_ROOT=1",
                                     "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                                     "OMPI_MCA_rmaps_base_oversubscribe=1",
                                     "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
                                     "OMPI_MCA_hwloc_base_binding_policy=none",
                                     "OMPI_MCA_mpi_yield_when_idle=1"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string prefix = std::string(*entry).substr(0, 4);
    if (prefix != "OMPI" && prefix != "PMIX" && prefix != "ORTE") variables.emplace_back(*entry);
  }
  return variables;
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> split_row(const std::string& row) {
  std::vector<std::string> cells;
  std::istringstream stream(row + ",");
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

}  // namespace

Process::Process(const Arguments& arguments, const std::filesystem::path& directory, int ranks)
    : ranks_(ranks) {
  static int count = 0;
  log_ = directory / ("process-" + std::to_string(++count) + ".log");
  write_file(log_, "");
  const char* const other = std::getenv("BOWSHOCK_PROGRAM");
  Arguments words{other != nullptr ? other : BOWSHOCK_PROGRAM};
  if (ranks > 1) words.insert(words.begin(), {BOWSHOCK_MPIEXEC, "-n", std::to_string(ranks)});
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<std::string> environment = child_environment();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, directory.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log_.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  const int error = posix_spawn(&id_, words[0].c_str(), &actions, nullptr,
                                pointers_to(words).data(), pointers_to(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + words[0]);
}

Process::~Process() { kill(); }

bool Process::has_ended() {
  int state = 0;
  if (status_ < 0 && waitpid(id_, &state, WNOHANG) == id_) {
    status_ = WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state);
  }
  return status_ >= 0;
}

bool Process::wait_until(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!condition()) {
    if (has_ended() || std::chrono::steady_clock::now() > deadline) return condition();
    usleep(2000);
  }
  return true;
}

bool Process::wait_for_output(const std::string& text) {
  return wait_until([&] { return read_file(log_).find(text) != std::string::npos; });
}

std::vector<pid_t> Process::rank_processes() const {
  if (ranks_ == 1) return {id_};
  std::vector<pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    pid_t process = 0;
    pid_t parent = 0;
    std::string name;
    std::string state;
    std::ifstream(entry.path() / "stat") >> process >> name >> state >> parent;
    if (parent == id_) children.push_back(process);
  }
  return children;
}

void Process::signal(int number) const { ::kill(rank_processes().back(), number); }

void Process::kill() {
  if (has_ended()) return;
  for (const pid_t rank : rank_processes()) ::kill(rank, SIGKILL);
  ::kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
  status_ = 128 + SIGKILL;
}

Ending Process::finish() {
  if (!wait_until([&] { return has_ended(); })) kill();
  return {status_, read_file(log_)};
}

Ending ProgramTest::bowshock(const Arguments& arguments, int ranks) const {
  Process process(arguments, scratch.path(), ranks);
  process.patience = patience;
  return process.finish();
}

void ProgramTest::init(const std::string& example) const {
  const Ending ending = bowshock({"init", example, "."});
  ASSERT_EQ(ending.status, 0) << ending.output;
}

Arguments ProgramTest::run_into(const std::string& directory, const Arguments& options) {
  Arguments arguments{"run", "case.toml", "-o", directory};
  for (const std::string& option : options) {
    if (option.find('=') != std::string::npos) arguments.emplace_back("--set");
    arguments.push_back(option);
  }
  return arguments;
}

std::string ProgramTest::solve(const std::string& directory, const Arguments& options, int ranks,
                               int expected_status) const {
  const Ending ending = bowshock(run_into(directory, options), ranks);
  EXPECT_EQ(ending.status, expected_status) << ending.output;
  return ending.output;
}

double ProgramTest::summary(const std::string& directory, const std::string& path) const {
  const auto json = nlohmann::json::parse(read_file(scratch / directory / "summary.json"));
  const nlohmann::json& value = json.at(nlohmann::json::json_pointer(path));
  return value.is_boolean() ? static_cast<double>(value.get<bool>()) : value.get<double>();
}

std::vector<std::string> ProgramTest::warnings(const std::string& directory) const {
  return nlohmann::json::parse(read_file(scratch / directory / "summary.json")).at("warning_codes");
}

std::map<std::string, std::vector<double>> ProgramTest::table(const std::string& file) const {
  std::istringstream text(read_file(scratch / file));
  std::string row;
  std::getline(text, row);
  const std::vector<std::string> names = split_row(row);
  std::map<std::string, std::vector<double>> columns;
  while (std::getline(text, row)) {
    const std::vector<std::string> cells = split_row(row);
    EXPECT_EQ(cells.size(), names.size()) << file << ": " << row;
    for (std::size_t c = 0; c < std::min(cells.size(), names.size()); ++c) {
      char* end = nullptr;
      const double value = std::strtod(cells[c].c_str(), &end);
      columns[names[c]].push_back(end == cells[c].c_str() ? NAN : value);
    }
  }
  return columns;
}

}  // namespace bowshock::test
