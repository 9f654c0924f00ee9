#pragma once

#include <mpi.h>

#include "core/settings.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// What stays the same through all orders of a run. It owns none of it.
struct PosedProblem {
  const SpaceSettings& settings;
  const MeshPart& part;
  MPI_Comm comm;
};

}  // namespace bowshock
