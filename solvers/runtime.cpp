#include "solvers/runtime.hpp"

#include <Trilinos_version.h>
#include <fmt/format.h>
#include <mpi.h>

#include <cstdlib>

#include "core/collective.hpp"
#include "kernels/mapping.hpp"
#include "solvers/machine.hpp"

namespace bowshock {
namespace {

void start_kokkos() {
  // The environment is the one way to choose a device that every version of Kokkos reads.
  const int devices = device_count();
  if (devices > 0) {
    const NodeRanks node = node_ranks(MPI_COMM_WORLD);
    setenv("KOKKOS_DEVICE_ID", std::to_string(node.rank % devices).c_str(), 0);
  }
  Kokkos::initialize();
}

}  // namespace

Runtime::Runtime() {
  int running = 0;
  MPI_Initialized(&running);
  owns_mpi_ = running == 0;
  if (owns_mpi_) MPI_Init(nullptr, nullptr);
  owns_kokkos_ = !Kokkos::is_initialized();
  if (owns_kokkos_) start_kokkos();
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
  if (owns_mpi_) MPI_Finalize();
}

std::string describe_backend() {
  return fmt::format("back end: {}\nSIMD width: {} {}\nKokkos: {}.{}.{}\nTrilinos: {}\n",
                     Execution::name(), DefaultMapping::lanes,
                     maps_lanes_to_threads ? "lanes, a thread each" : "doubles",
                     KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100,
                     TRILINOS_VERSION_STRING);
}

}  // namespace bowshock
