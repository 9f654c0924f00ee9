#pragma once

#include <vector>

#include "core/results.hpp"
#include "core/settings.hpp"
#include "io/output/lagrange_cells.hpp"
#include "mesh/mesh_part.hpp"

// Results as cells for ParaView, at the solution's order; P0 takes first-order cells.

namespace bowshock {

/// Collective, since all ranks must list the same arrays.
LagrangeCells volume_cells(const Mesh& mesh, const Solution& solution, const Settings& settings,
                           MPI_Comm comm);

/// Of this rank's flux points on a wall of a 3D mesh.
LagrangeCells wall_cells(const MeshPart& part, const std::vector<SurfacePoint>& points, int order,
                         bool with_errors, const Settings& settings);

}  // namespace bowshock
