#pragma once

#include <mpi.h>

#include <array>
#include <vector>

#include "mesh/mesh_part.hpp"

// How a mesh relates to the one from which `levels` uniform subdivisions made it. The children of
// element e are e * 2^dim + child, where bit d of `child` is the half in direction d.

namespace bowshock {

/// The size of all corner coordinates together, and three sums of them with random weights. Unlike
/// a hash, it survives the round-off by which compilers and rank counts differ.
using Fingerprint = std::array<double, 4>;

/// Of the coarser mesh. Collective.
Fingerprint ancestor_fingerprint(const MeshPart& part, int levels, MPI_Comm comm);
bool is_same_mesh(const Fingerprint& a, const Fingerprint& b);

constexpr GlobalIndex ancestor_of(GlobalIndex element, int dim, int levels) {
  return element >> (dim * levels);
}

/// An ancestor's polynomials, as (variable, point) at Gauss-Legendre points, on one descendant.
std::vector<double> inherit(const std::vector<double>& values, int order, GlobalIndex element,
                            int dim, int levels);

}  // namespace bowshock
