#pragma once

#include <string>
#include <vector>

#include "mesh/import/raw_mesh.hpp"

namespace bowshock {

/// Faces that meet at more than this many degrees form a sharp edge, unless the user says
/// otherwise.
constexpr double default_sharp_angle = 30.0;

struct CurveSettings {
  /// The names of the boundaries to curve. Where they meet smoothly they form one surface.
  std::vector<std::string> walls;
  /// Of the geometry. It is 2 whatever this says if the cells have to be split.
  int degree = 3;
  double sharp_angle = default_sharp_angle;
};

/// Like `assemble`, but it first bends the walls of a straight-sided mesh onto the smooth surface
/// through their vertices, and carries the bend into the cells above them. No vertex moves, and the
/// other boundaries keep their shape. Throws InputError if an element would fold over.
Mesh curve_walls(const RawMesh& straight, const CurveSettings& settings, bool split = false);

}  // namespace bowshock
