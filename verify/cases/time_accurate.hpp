#pragma once

#include "verify/trial.hpp"

namespace bowshock::verify {

/// Inviscid flow at P2 in a rectangle from the origin, with the initial state on its boundaries.
Setup inviscid_rectangle(const StateExpression& initial, const Point& size,
                         const std::vector<int>& cells, double end_time);

/// The greatest x along the line at which the density exceeds `density`.
double shock_position(const Trial& trial, const Point& from, const Point& to, double density);

/// Whether density and pressure are positive at every solution point.
bool is_positive(const Trial& trial);

}  // namespace bowshock::verify
