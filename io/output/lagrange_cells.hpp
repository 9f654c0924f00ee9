#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

#include "core/point.hpp"

namespace bowshock {

/// Unconnected quadrilaterals or hexahedra, each with (order + 1)^dim equidistant points of which
/// the first direction runs fastest.
struct LagrangeCells {
  struct Array {
    std::string name;
    int components = 1;
    /// (point, component)
    std::vector<double> values = {};
  };

  int dim = 2;
  int order = 1;
  std::vector<Point> points;
  std::vector<Array> arrays;
};

/// Writes `stem`.vtu through VTK; or, from several ranks, `stem`.pvtu with its pieces in the folder
/// `stem`. Returns the file to open. Collective.
std::filesystem::path write_cells(const LagrangeCells& cells, const std::filesystem::path& stem,
                                  MPI_Comm comm);

}  // namespace bowshock
