#pragma once

#include <mpi.h>

#include <chrono>
#include <functional>

#include "core/settings.hpp"
#include "mesh/mesh_part.hpp"

// The cases that benchmarks time. Those with a communicator are collective.

namespace bowshock::bench {

struct Flow {
  Settings settings;
  MeshPart part;
};

/// A periodic box of viscous vortices with about `points` solution points and no shock sensor.
Flow vortex_box(int dim, int order, double points, bool curved, MPI_Comm comm);
/// The paper's viscous cylinder, on `around` by `around / 4` elements.
Flow re40_cylinder(int order, int around, MPI_Comm comm);
/// The paper's bump, on `along` by `along / 4` elements.
Flow bump(int order, int along, MPI_Comm comm);
/// A blunt-cylinder or a quarter-hemisphere at Mach 8, with a cold wall.
Flow blunt_body(int dim, int order, int along, MPI_Comm comm);
/// A sphere of 1 m at 5 km/s with a catalytic wall. Its mesh is the same for every `gas`.
Flow entering_sphere(const GasSettings& gas, int order, int along, MPI_Comm comm);

/// The seconds that one call takes on the slowest rank.
double seconds_for(const std::function<void()>& work, MPI_Comm comm);
/// The best of several calls, since other processes can only slow one down.
double best_seconds(const std::function<void()>& work, MPI_Comm comm, int repeats = 21);

}  // namespace bowshock::bench
