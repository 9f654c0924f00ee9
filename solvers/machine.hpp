#pragma once

#include <mpi.h>

namespace bowshock {

/// The ranks that share this one's node.
struct NodeRanks {
  int rank = 0;
  int size = 1;
};

/// Collective.
NodeRanks node_ranks(MPI_Comm comm);

/// GPUs that this process sees; zero in a CPU build.
int device_count();

/// Bytes that all ranks together can still allocate for fields. Collective.
double available_bytes(MPI_Comm comm);

/// Bytes that this process holds in main memory now.
double resident_bytes();

/// Whether MPI accepts the device's pointers. BOWSHOCK_GPU_AWARE_MPI=0 or 1 overrides the answer.
bool mpi_reads_device_memory();

}  // namespace bowshock
