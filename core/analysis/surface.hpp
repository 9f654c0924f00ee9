#pragma once

#include <mpi.h>

#include <vector>

#include "core/results.hpp"
#include "mesh/mesh_part.hpp"

namespace bowshock {

/// The flux points of one side of a local element: `count` of a list, from `first`.
struct FacePoints {
  int element = 0;
  int side = 0;
  std::size_t first = 0;
  std::size_t count = 0;
};

std::vector<FacePoints> faces_of(const std::vector<SurfacePoint>& points, const MeshPart& part);

/// A boundary's points from all ranks, on rank 0, in an order that does not depend on the ranks.
/// In 2D they run along it, one unbroken stretch after another: an open stretch towards rising x
/// (or y, if it is steep), and a loop from its leftmost point with the gas on the left.
/// Collective.
std::vector<SurfacePoint> gather_surface(const std::vector<SurfacePoint>& points,
                                         const MeshPart& part, MPI_Comm comm);

}  // namespace bowshock
