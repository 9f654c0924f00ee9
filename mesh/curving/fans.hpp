#pragma once

#include <vector>

#include "mesh/curving/surface.hpp"

namespace bowshock {

/// A crease that fades out, and is nowhere sharper than this multiple of the sharp angle, is the
/// edge of a fillet that has one face across it here and more there.
constexpr double fillet_angle_factor = 1.5;

/// An edge that leaves a vertex.
struct Spoke {
  /// The fan at its other end.
  int far = 0;
  Point direction{};
  double length = 0.0;
  /// Whether the smooth surface ends here.
  bool is_border = false;
  /// The normal of another boundary that meets the wall sharply along it, or zero.
  Point rim_normal{};
};

/// One face's corner.
struct Wedge {
  int face = 0;
  int corner = 0;
  std::array<Spoke, 2> spokes;
};

/// The faces round a vertex that no sharp edge separates. They share a normal.
using Fan = std::vector<Wedge>;

std::vector<Fan> find_fans(const std::vector<SurfaceFace>& faces, double sharp_angle,
                           bool has_shallow_creases);

}  // namespace bowshock
