#include <mpi.h>

#include <iostream>
#include <optional>

#include "apps/commands.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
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

/// A GPU's fault may surface where nothing can catch it, and the other ranks must not wait on.
[[noreturn]] void abandon_all_ranks() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::exception& failure) {
    std::cerr << "error: " << failure.what() << std::endl;
    int running = 0;
    MPI_Initialized(&running);
    if (running != 0) MPI_Abort(MPI_COMM_WORLD, bowshock::exit_status::failure);
  }
  std::abort();
}

}  // namespace

int main(int argc, char** argv) {
  using namespace bowshock;
  std::set_terminate(abandon_all_ranks);
  std::optional<Runtime> runtime;
  try {
    runtime.emplace();
  } catch (const InputError& failure) {
    if (rank_of(MPI_COMM_WORLD) == 0) std::cerr << "error: " << failure.what() << std::endl;
    MPI_Finalize();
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
