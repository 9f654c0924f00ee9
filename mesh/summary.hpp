#pragma once

#include <mpi.h>

#include <vector>

#include "mesh/mesh.hpp"

namespace bowshock {

struct BoundarySummary {
  GlobalIndex faces = 0;
  /// The heights of the cells on it.
  double thinnest = 0.0;
  double thickest = 0.0;
};

struct MeshSummary {
  GlobalIndex elements = 0;
  Point lower{};
  Point upper{};
  /// Thickest over thinnest direction of one element.
  double largest_aspect_ratio = 0.0;
  /// The least JacobianRange::ratio, and where it occurs.
  double least_jacobian_ratio = 0.0;
  Point weakest{};
  /// In the order of the mesh's names.
  std::vector<BoundarySummary> boundaries;
};

/// Of the whole mesh, from each rank's slice or part. Collective.
MeshSummary summarize(const Mesh& slice, MPI_Comm comm);

}  // namespace bowshock
