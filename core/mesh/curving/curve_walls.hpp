#pragma once

#include <vector>

#include "core/mesh/mesh.hpp"

namespace bowshock {

/// Faces that meet at more than this many degrees form a sharp edge, unless the user says
/// otherwise.
constexpr double default_sharp_angle = 30.0;

/// Raises a whole, right-handed, straight-sided mesh to `degree`, bends the boundaries `walls` onto
/// the smooth surface through their vertices, and carries the bend into the cells above them. No
/// vertex moves, and the other boundaries keep their shape. Faces that meet at more than
/// `sharp_angle` degrees keep their edge. Throws InputError if an element would fold over.
Mesh curve_walls(const Mesh& straight, const std::vector<int>& walls, int degree,
                 double sharp_angle);

}  // namespace bowshock
