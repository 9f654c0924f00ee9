#pragma once

#include <mpi.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/results.hpp"
#include "mesh/mesh_part.hpp"

// A solve's state in HDF5, in the order of the whole mesh. docs/outputs.md gives the layout.

namespace bowshock {

/// What the numbers of a checkpoint mean. Those of version 0.1.0 say nothing of it.
struct Provenance {
  /// See Model::variable_names.
  std::vector<std::string> variables;
  /// See Case::gas and Case::scheme.
  std::map<std::string, std::string> gas;
  std::map<std::string, std::string> scheme;
};

struct Checkpoint {
  Solution solution;
  Progress progress;
  SolverMode mode = SolverMode::steady;
  Provenance provenance = {};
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
