#pragma once

#include <mpi.h>

#include <vector>

#include "core/results.hpp"
#include "core/settings.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// Signs that the flow is not what its inlets, outlets and mirrors take it to be. `points` has this
/// rank's flux points of each boundary. Collective.
std::vector<Warning> check_openings(const Settings& settings, const MeshPart& part,
                                    const Solution& solution,
                                    const std::vector<std::vector<SurfacePoint>>& points,
                                    double time, MPI_Comm comm);

}  // namespace bowshock
