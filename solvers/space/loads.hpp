#pragma once

#include "core/results.hpp"
#include "solvers/space/discretization.hpp"

// Loads come from the scheme's own common flux, penalty included, so they balance its budgets.
// These functions are collective.

namespace bowshock {

std::vector<BoundaryLoads> boundary_loads(Discretization& discretization, const Field& state);

std::vector<SurfacePoint> surface_points(Discretization& discretization, const Field& state,
                                         int boundary);
/// Of every boundary at once, since each evaluation goes through the whole mesh.
std::vector<std::vector<SurfacePoint>> surface_points(Discretization& discretization,
                                                      const Field& state);

WallEffects wall_effects(Discretization& discretization, const Field& state);

}  // namespace bowshock
