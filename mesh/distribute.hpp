#pragma once

#include <mpi.h>

#include <utility>
#include <vector>

#include "mesh/mesh_part.hpp"

namespace bowshock {

/// Two boundaries, by index, of which one is a translation of the other.
using PeriodicPair = std::pair<int, int>;

/// Connects and partitions a mesh of which each rank passes a slice, possibly empty; slices in rank
/// order make the whole mesh, and all agree on dim, degree and boundary names. Lines stay whole.
/// Collective; an InputError is thrown on all ranks alike.
MeshPart distribute(const Mesh& slice, const std::vector<PeriodicPair>& periodic, MPI_Comm comm);

}  // namespace bowshock
