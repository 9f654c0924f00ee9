#pragma once

#include <mpi.h>

#include <filesystem>

#include "core/mesh/mesh_part.hpp"
#include "core/results.hpp"

// A solve's state in HDF5, in the order of the whole mesh. docs/outputs.md gives the layout.

namespace bowshock {

struct Checkpoint {
  Solution solution;
  Progress progress;
  SolverMode mode = SolverMode::steady;
  /// On reading: how many subdivisions finer the mesh is than the one it was written on.
  int refinements = 0;
};

/// Replaces `file` atomically. Collective; on failure all ranks throw OutputError, and the file
/// that was there is untouched.
void write_checkpoint(const std::filesystem::path& file, const Checkpoint& checkpoint,
                      const MeshPart& part, MPI_Comm comm);

/// Onto the mesh it was written on, or a uniform subdivision of it, on any number of ranks.
/// Collective; all ranks throw InputError for another mesh or a damaged file.
Checkpoint read_checkpoint(const std::filesystem::path& file, const MeshPart& part, MPI_Comm comm);

}  // namespace bowshock
