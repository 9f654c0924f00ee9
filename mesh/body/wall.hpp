#pragma once

#include <string>
#include <vector>

#include "mesh/geometry.hpp"
#include "mesh/reference_element.hpp"

namespace bowshock {

/// The curved faces of a body, from which a mesh can be grown. The gas lies to the left of a face
/// in 2D, and on the side of the cross product of its two directions in 3D.
struct Wall {
  /// Of the space about it.
  int dim = 2;
  int degree = 1;
  /// (face, node) and (face, corner), in the order of a Mesh's.
  std::vector<Point> nodes;
  std::vector<int> corners;
  /// For each face, an index into `names`.
  std::vector<int> boundaries;
  std::vector<std::string> names;
  /// Whether a part that faces downstream was left out.
  bool is_cut = false;

  [[nodiscard]] int face_count() const { return static_cast<int>(boundaries.size()); }
  [[nodiscard]] int nodes_per_face() const { return power(degree + 1, dim - 1); }
  [[nodiscard]] int corners_per_face() const { return 1 << (dim - 1); }
};

/// A wall that leans further than this away from a stream along x is in its own wake.
constexpr double steepest_afterbody = radians(15.0);

/// How far CAD may leave a body from its axis or plane of symmetry, as a share of its width.
constexpr double mirror_tolerance = 1e-4;

}  // namespace bowshock
