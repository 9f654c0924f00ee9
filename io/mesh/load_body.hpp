#pragma once

#include "io/mesh/load_mesh.hpp"
#include "mesh/body/wall.hpp"

namespace bowshock {

struct Body {
  Wall wall;
  /// That the file's heading names, if it is not the metre.
  std::string unit;
};

/// From the contour or surface in `source.file`, in metres. Throws InputError. Not collective.
Body load_body(const MeshSource& source, bool axisymmetric);

}  // namespace bowshock
