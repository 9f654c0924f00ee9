#pragma once

#include <mpi.h>

#include "core/mesh/mesh_part.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// What stays the same through all orders of a run. It owns none of it.
struct PosedProblem {
  const Settings& settings;
  const MeshPart& part;
  MPI_Comm comm;
};

}  // namespace bowshock
