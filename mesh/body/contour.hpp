#pragma once

#include "mesh/body/wall.hpp"

namespace bowshock {

/// The wall along a contour in the (x, y) plane, which may run either way and may be closed. Its
/// nose points towards -x. Throws InputError, with the place, for one that is no blunt body's.
Wall wall_from_contour(std::vector<Point> points, bool axisymmetric, double sharp_angle);

/// Cuts a line that runs downstream from a nose, with the gas on its left, back to its widest point
/// before it turns into its own wake. Returns whether it did.
bool cut_off_afterbody(std::vector<Point>& points);

/// Throws InputError if a nose that leaves its axis at `angle` would have its shock attached.
void require_blunt(double angle, const Point& tip, int dim);

}  // namespace bowshock
