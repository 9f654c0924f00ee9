#pragma once

#include <mpi.h>

#include "mesh/mesh_part.hpp"

namespace bowshock {

/// How far CAD may leave a boundary from its plane, as a share of the whole mesh's size.
constexpr double snap_tolerance = 1e-5;

/// If `boundary` lies nearly in a plane on which one coordinate is constant, puts it there; on zero
/// if that is as near. An axis that is off by a nanometre is otherwise a thin rod. A node moves
/// only by a small share of its element. Collective.
void snap_to_plane(MeshPart& part, int boundary, MPI_Comm comm);

}  // namespace bowshock
