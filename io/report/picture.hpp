#pragma once

#include <mpi.h>

#include <string>
#include <vector>

#include "core/analysis/bounding_box.hpp"
#include "core/results.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// One quantity over a rectangle of the flow, or of a plane cut through it.
struct Picture {
  /// Where there is no gas.
  static constexpr float blank = -1e38F;

  std::string quantity;
  /// The coordinates that run rightwards and upwards.
  int horizontal = 0;
  int vertical = 1;
  /// Flat in the remaining direction.
  BoundingBox window;
  int width = 0;
  int height = 0;
  /// On rank 0: rows from the top.
  std::vector<float> pixels;
};

/// The Mach number around the walls, or the density where the gas has no free stream. Collective.
Picture take_picture(const Mesh& mesh, const Solution& solution, const Settings& settings,
                     MPI_Comm comm);

/// A <figure> with the picture embedded as a PNG, and its colour scale.
std::string picture_figure(const Picture& picture);

}  // namespace bowshock
