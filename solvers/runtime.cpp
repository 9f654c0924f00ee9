#include "solvers/runtime.hpp"

#include <Trilinos_version.h>
#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "core/collective.hpp"
#include "kernels/mapping.hpp"
#include "solvers/machine.hpp"

namespace bowshock {
namespace {

/// Without a launcher, Open MPI forks a daemon and probes every network, which takes longer than a
/// small solve. Other MPIs ignore the settings that stop it, and the user's own win.
void start_mpi() {
  const std::array launchers{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"};
  std::vector<const char*> ours;
  if (std::none_of(launchers.begin(), launchers.end(), std::getenv)) {
    for (const auto& [name, value] : {std::pair{"OMPI_MCA_ess_singleton_isolated", "1"},
                                      {"OMPI_MCA_pml", "ob1"},
                                      {"OMPI_MCA_btl", "self"},
                                      {"HWLOC_COMPONENTS", "-linuxio,-pci,-opencl,-gl"}}) {
      if (std::getenv(name) != nullptr) continue;
      setenv(name, value, 1);
      ours.push_back(name);
    }
  }
  MPI_Init(nullptr, nullptr);
  // A child process may well be a launcher.
  for (const char* name : ours) unsetenv(name);
}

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
  if (owns_mpi_) start_mpi();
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
