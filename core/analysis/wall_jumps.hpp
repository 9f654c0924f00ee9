#pragma once

#include <vector>

#include "core/analysis/surface.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// The most by which a face's polynomials differ from another face's at a vertex of both. The true
/// values are continuous, so this tells of the error where the wall's elements are too long.
struct FaceJump {
  FacePoints face;
  double heat_flux = 0.0;
  /// What the jumps of pressure and heat flux may cost the face's loads.
  BoundaryLoads loads;
};

/// For this rank's `points` of a wall. Collective.
std::vector<FaceJump> wall_jumps(const std::vector<SurfacePoint>& points, const MeshPart& part,
                                 const Settings& settings, int order, MPI_Comm comm);

}  // namespace bowshock
