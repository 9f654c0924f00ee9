#include "solvers/runtime.hpp"

#include <Trilinos_version.h>
#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <vector>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/host_threads.hpp"
#include "kernels/backend/platform.hpp"
#include "kernels/device.hpp"
#include "solvers/machine.hpp"

namespace bowshock {
namespace {

/// Without a launcher, Open MPI forks a daemon and probes every network, which takes longer than a
/// small solve. It also makes a temporary folder that runs started together take from each other.
/// Other MPIs ignore the settings that stop it, and the user's own win.
void start_mpi() {
  const std::array launchers{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"};
  std::vector<const char*> ours;
  if (std::none_of(launchers.begin(), launchers.end(), std::getenv)) {
    for (const auto& [name, value] : {std::pair{"OMPI_MCA_ess_singleton_isolated", "1"},
                                      {"OMPI_MCA_orte_create_session_dirs", "0"},
                                      {"OMPI_MCA_pml", "ob1"},
                                      {"OMPI_MCA_btl", "self"},
                                      {"HWLOC_COMPONENTS", "-linuxio,-pci,-opencl,-gl"}}) {
      if (std::getenv(name) != nullptr) continue;
      setenv(name, value, 1);
      ours.push_back(name);
    }
  }
  // We call MPI from one thread, but a Scotch built with threads calls it from several. An MPI that
  // offers less still serves any other Scotch.
  int offered = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &offered);
  // A child process may well be a launcher.
  for (const char* name : ours) unsetenv(name);
}

std::optional<int> first_number_among(std::initializer_list<const char*> variables) {
  for (const char* name : variables) {
    if (const char* value = std::getenv(name)) return std::max(std::atoi(value), 0);
  }
  return std::nullopt;
}

/// This process's place on its node, as the launchers of Open MPI, MVAPICH, MPICH, Cray and Slurm
/// tell it.
std::optional<int> launched_place() {
  return first_number_among({"OMPI_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_RANK",
                             "MPI_LOCALRANKID", "PALS_LOCAL_RANKID", "SLURM_LOCALID"});
}

/// Returns what is wrong, if anything.
std::string take_gpu(int place) {
  int count = 0;
  try {
    count = backend::gpu_count();
  } catch (const DeviceError& error) {
    return fmt::format(
        "this is a build for GPUs, and it finds no driver that it can use ({}). Install or update "
        "the driver, or use a build for CPUs.",
        error.what());
  }
  if (count == 0) {
    return "this is a build for GPUs, and it sees no GPU. Ask the scheduler for one, check "
           "CUDA_VISIBLE_DEVICES, or use a build for CPUs.";
  }
  const int index = first_number_among({"KOKKOS_DEVICE_ID"}).value_or(place % count);
  try {
    backend::select_gpu(index);
    const backend::Gpu gpu = backend::selected_gpu();
    if (gpu.runs_our_kernels) return "";
    return fmt::format(
        "GPU {} ({}) has the architecture {}, but this build is for {}. Build it again, "
        "as with `ci/gpu build {}`.",
        index, gpu.name, gpu.architecture, backend::built_architectures(), gpu.architecture);
  } catch (const DeviceError& error) {
    return fmt::format(
        "GPU {} of {} cannot be used ({}). See whether another process holds it or "
        "its memory.",
        index, count, error.what());
  }
}

}  // namespace

Runtime::Runtime() : owns_kokkos_(!backend::is_running()) {
  const bool needs_gpu = owns_kokkos_ && !device().is_host;
  // An MPI that reads GPU memory ties itself to the GPU that is current when it starts.
  const std::optional<int> place = launched_place();
  std::string fault = needs_gpu && place ? take_gpu(*place) : "";

  int running = 0;
  MPI_Initialized(&running);
  owns_mpi_ = running == 0;
  if (owns_mpi_) start_mpi();

  if (needs_gpu) {
    // More threads than this would only wait for the host's memory.
    constexpr int most_threads = 16;
    const NodeRanks node = node_ranks(MPI_COMM_WORLD);
    set_host_threads(std::min(own_cores(node.size), most_threads));
    if (!place) fault = take_gpu(node.rank);
    fail_together(MPI_COMM_WORLD, [&] {
      if (fault.empty()) return;
      const bool is_alone = size_of(MPI_COMM_WORLD) == 1;
      throw InputError(is_alone ? fault
                                : fmt::format("rank {}: {}", rank_of(MPI_COMM_WORLD), fault));
    });
  }
  if (owns_kokkos_) backend::start();
}

Runtime::~Runtime() {
  backend::stop(owns_kokkos_);
  if (owns_mpi_) MPI_Finalize();
}

std::string describe_backend() {
  std::string gpu;
  if (!device().is_host) {
    gpu = fmt::format("GPU: {}\nbuilt for: {}\n", backend::selected_gpu().name,
                      backend::built_architectures());
  }
  return fmt::format("back end: {}\nSIMD width: {} {}\nKokkos: {}\nTrilinos: {}\n{}",
                     backend::name(), device().lanes,
                     device().lanes_are_threads ? "lanes, a thread each" : "doubles",
                     backend::kokkos_version(), TRILINOS_VERSION_STRING, gpu);
}

}  // namespace bowshock
