#pragma once

#include <mpi.h>

#include <vector>

#include "bench/report.hpp"

namespace bowshock::bench {

struct Options {
  std::vector<int> orders{3};
  /// Multiplies the number of elements.
  double size = 1.0;
  MPI_Comm comm = MPI_COMM_WORLD;
};

// All are collective, and their reports are complete on rank 0.

/// Each kernel on one rank, against the machine's measured limits.
std::vector<Report> kernels(const Options& options);
/// The Re 40 cylinder with each solver, and how the default's cost grows with the mesh.
std::vector<Report> solves(const Options& options);
/// One flight in each model of air.
std::vector<Report> gases(const Options& options);
/// On 1, 2, 4, ... ranks: one mesh, or one that grows with the ranks.
std::vector<Report> strong_scaling(const Options& options);
std::vector<Report> weak_scaling(const Options& options);

}  // namespace bowshock::bench
