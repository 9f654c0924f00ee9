#include "solvers/machine.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>

#include "core/collective.hpp"
#include "kernels/device.hpp"

#if defined(OPEN_MPI) && defined(KOKKOS_ENABLE_CUDA)
#include <mpi-ext.h>
#endif

namespace bowshock {
namespace {

/// The number after `key` in one of the kernel's tables, or `absent`.
double read_number(const char* path, const std::string& key, double absent) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  double number = 0.0;
  return file >> number ? number : absent;
}

[[maybe_unused]] double available_on_host() {
  const double installed = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
  const double free = 1024.0 * read_number("/proc/meminfo", "MemAvailable:", installed / 1024.0);
  // A container may be allowed less than the machine has.
  const double allowed = read_number("/sys/fs/cgroup/memory.max", "", 2.0 * installed) -
                         read_number("/sys/fs/cgroup/memory.stat", "anon", 0.0);
  return std::min(free, allowed);
}

}  // namespace

NodeRanks node_ranks(MPI_Comm comm) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const NodeRanks ranks{rank_of(node), size_of(node)};
  MPI_Comm_free(&node);
  return ranks;
}

int device_count() {
  int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&count) != cudaSuccess) count = 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&count) != hipSuccess) count = 0;
#endif
  return count;
}

double available_bytes(MPI_Comm comm) {
  const int sharers = node_ranks(comm).size;
#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
  std::size_t free = 0;
  std::size_t total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  static_cast<void>(cudaMemGetInfo(&free, &total));
#else
  static_cast<void>(hipMemGetInfo(&free, &total));
#endif
  return global_sum(double(free) * std::min(1.0, double(device_count()) / sharers), comm);
#else
  return global_sum(available_on_host() / sharers, comm);
#endif
}

double resident_bytes() { return 1024.0 * read_number("/proc/self/status", "VmRSS:", 0.0); }

bool mpi_reads_device_memory() {
  if (const char* choice = std::getenv("BOWSHOCK_GPU_AWARE_MPI")) return std::string(choice) != "0";
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  return MPIX_Query_cuda_support() == 1;
#else
  const char* cray = std::getenv("MPICH_GPU_SUPPORT_ENABLED");
  return device_is_host || (cray != nullptr && std::string(cray) == "1");
#endif
}

}  // namespace bowshock
