#include <mpi.h>

#include <iostream>
#include <optional>

#include "apps/commands.hpp"
#include "core/version.hpp"
#include "io/libraries.hpp"
#include "solvers/runtime.hpp"

namespace {

std::string describe_version() {
  std::string mpi(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(mpi.data(), &length);
  return std::string("bowshock ") + bowshock::version() + "\n" + bowshock::describe_backend() +
         bowshock::describe_file_libraries() + mpi.substr(0, mpi.find_first_of(",\n\0", 0, 3));
}

}  // namespace

int main(int argc, char** argv) {
  using namespace bowshock;
  std::optional<Runtime> runtime;
  try {
    runtime.emplace();
  } catch (const std::exception& failure) {
    const std::string reason = failure.what();
    std::cerr << "error: Kokkos cannot start: " << reason.substr(0, reason.find('\n'))
              << "; a build for GPUs needs one, and its driver, even for --version\n";
    return exit_status::failure;
  }
  return run_command_line(argc, argv, [](Command& program) {
    program.version(describe_version());
    add_run(program);
    add_check(program);
    add_init(program);
    add_sweep(program);
    add_mesh(program);
    add_verify(program);
    add_bench(program);
  });
}
