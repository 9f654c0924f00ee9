#pragma once

#include <mpi.h>

#include <vector>

#include "mesh/mesh_part.hpp"

namespace bowshock {

struct FaceNormals {
  int element = 0;
  int side = 0;
  /// Of unit length and out of the mesh, in the order of the face points.
  std::vector<Point> normals;
};

/// The normals of the smooth surface through the vertices of a straight-sided boundary, for each of
/// its faces on this rank, by element and then side. `coordinates` are the reference coordinates of
/// the face points in one direction. Sharp edges stay sharp.
/// Collective, and the same on any number of ranks; each rank briefly holds that boundary's faces.
std::vector<FaceNormals> reconstruct_wall_normals(const MeshPart& part, int boundary,
                                                  const std::vector<double>& coordinates,
                                                  MPI_Comm comm);

}  // namespace bowshock
