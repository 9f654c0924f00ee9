#pragma once

#include <mpi.h>

#include "core/results.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock::test {

/// The quarter ring 1 <= r <= 2 with x, y >= 0, and in 3D 0 <= z <= 1, with `cells` elements in
/// each direction, dealt to the ranks in turn and last first. Its one boundary, "wall", is r = 1.
/// It has no links, so it serves for analysis and output but not for solving.
MeshPart sector(int dim, int cells, int degree, MPI_Comm comm);

/// The flux points of the boundary called "wall", with their places filled in.
std::vector<SurfacePoint> wall_points(const MeshPart& part, int order);

}  // namespace bowshock::test
