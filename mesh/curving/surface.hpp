#pragma once

#include <vector>

#include "mesh/sides.hpp"

namespace bowshock {

/// A straight-sided triangle or quadrilateral on the boundary, with its corners in order round it.
struct SurfaceFace {
  int size = 0;
  SideVertices vertices{};
  std::array<Point, 4> corners{};
  /// Of unit length, out of the mesh.
  Point normal{};
  /// False for the faces of other boundaries, which only tell how the wall ends.
  bool on_wall = false;

  void add_corner(GlobalIndex vertex, const Point& position);
  /// Sets the normal, away from the point `inside`. A face of two corners is first extruded along
  /// z, so that one method serves both dimensions.
  void finish(const Point& inside);
};

/// Unit normals, at each face's corners, of the smooth surface through the wall's vertices. They
/// are exact on circles, spheres and planes and second-order elsewhere. The surface keeps an edge
/// where faces meet at more than `sharp_angle` radians or bend far more than beside it, and it ends
/// at a right angle on a boundary that it nearly does, such as an axis or a plane of symmetry.
/// Without `has_shallow_creases`, only the angle makes an edge.
std::vector<std::array<Point, 4>> corner_normals(const std::vector<SurfaceFace>& faces,
                                                 double sharp_angle,
                                                 bool has_shallow_creases = true);

}  // namespace bowshock
