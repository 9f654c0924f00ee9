#include "solvers/machine.hpp"

#include <dlfcn.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "core/collective.hpp"
#include "kernels/backend/platform.hpp"
#include "kernels/device.hpp"

namespace bowshock {
namespace {

namespace fs = std::filesystem;

/// The number after `key` in one of the kernel's tables, or `absent`.
double read_number(const fs::path& path, const std::string& key, double absent) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  double number = 0.0;
  return file >> number ? number : absent;
}

/// Every group from the top down to `own` may have a limit. Cached files do not count against it,
/// since they give way.
double allowance_along(fs::path group, const fs::path& own, const char* limit, const char* used) {
  const auto allowance = [&] {
    return read_number(group / limit, "", HUGE_VAL) - read_number(group / "memory.stat", used, 0.0);
  };
  double least = allowance();
  for (const fs::path& name : own.relative_path()) {
    group /= name;
    least = std::min(least, allowance());
  }
  return least;
}

/// What `ulimit -v` leaves to this process.
double address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return static_cast<double>(limit.rlim_cur) -
         1024.0 * read_number("/proc/self/status", "VmSize:", 0.0);
}

/// Open MPI and MPICH each have such a question for each maker, if they were built with one.
bool mpi_affirms(const std::string& maker) {
  const std::string name = "MPIX_Query_" + maker + "_support";
  const auto query = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, name.c_str()));
  return query != nullptr && query() == 1;
}

}  // namespace

NodeRanks node_ranks(MPI_Comm comm, const std::string& tag) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const unsigned long own = std::hash<std::string>()(tag);
  std::vector<unsigned long> tags(size_of(node));
  MPI_Allgather(&own, 1, MPI_UNSIGNED_LONG, tags.data(), 1, MPI_UNSIGNED_LONG, node);
  const NodeRanks ranks{rank_of(node), size_of(node),
                        static_cast<int>(std::count(tags.begin(), tags.end(), own))};
  MPI_Comm_free(&node);
  return ranks;
}

double control_group_allowance(const fs::path& root) {
  const fs::path groups = root / "sys/fs/cgroup";
  double least = HUGE_VAL;
  std::ifstream file(root / "proc/self/cgroup");
  // Lines are number:controllers:path, and version 2 names no controller.
  for (std::string number, controllers, own; std::getline(file, number, ':') &&
                                             std::getline(file, controllers, ':') &&
                                             std::getline(file, own);) {
    if (controllers.empty()) {
      least = std::min(least, allowance_along(groups, own, "memory.max", "anon"));
    } else if (controllers.find("memory") != std::string::npos) {
      least = std::min(
          least, allowance_along(groups / controllers, own, "memory.limit_in_bytes", "total_rss"));
    }
  }
  return least;
}

int own_cores(int ranks) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0) return 1;
  const auto share = static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN)) / ranks;
  return std::max(std::min(CPU_COUNT(&allowed), share), 1);
}

double available_on_host(MPI_Comm comm) {
  const int sharers = node_ranks(comm).size;
  const double installed = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
  const double free = 1024.0 * read_number("/proc/meminfo", "MemAvailable:", installed / 1024.0);
  const double share = std::min(free, control_group_allowance()) / sharers;
  return size_of(comm) * global_min(std::min(share, address_space_left()), comm);
}

double available_on_device(MPI_Comm comm) {
  if (device().is_host) return available_on_host(comm);
  // A rank that sees only its own GPU calls it number 0, as do the others theirs.
  const int sharers = node_ranks(comm, backend::selected_gpu().identity).alike;
  return size_of(comm) * global_min(backend::free_gpu_bytes() / sharers, comm);
}

double resident_bytes() { return 1024.0 * read_number("/proc/self/status", "VmRSS:", 0.0); }

bool mpi_reads_device_memory() {
  if (const char* choice = std::getenv("BOWSHOCK_GPU_AWARE_MPI")) return std::string(choice) != "0";
  const std::string name = backend::name();
  if (name != "Cuda" && name != "HIP") return device().is_host;
  if (const char* cray = std::getenv("MPICH_GPU_SUPPORT_ENABLED")) return std::string(cray) == "1";
  return name == "Cuda" ? mpi_affirms("cuda") : mpi_affirms("rocm") || mpi_affirms("hip");
}

}  // namespace bowshock
