#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>

namespace bowshock {

/// The ranks that share this one's node.
struct NodeRanks {
  int rank = 0;
  int size = 1;
  /// Those among them, this one included, that gave the same `tag`.
  int alike = 1;
};

/// Collective.
NodeRanks node_ranks(MPI_Comm comm, const std::string& tag = "");

/// The cores that this rank may use if each of a node's `ranks` takes as many.
int own_cores(int ranks);

// Bytes that all ranks together can still allocate if each takes as much as the others. Both are
// collective.
double available_on_host(MPI_Comm comm);
double available_on_device(MPI_Comm comm);

/// What this process's control groups still allow it, as a job's or a container's limit is set
/// there. `root` holds proc and sys.
double control_group_allowance(const std::filesystem::path& root = "/");

/// Bytes that this process holds in main memory now.
double resident_bytes();

/// Whether MPI accepts the device's pointers. BOWSHOCK_GPU_AWARE_MPI=0 or 1 overrides the answer.
bool mpi_reads_device_memory();

}  // namespace bowshock
