#pragma once

#include "mesh/body/facets.hpp"

namespace bowshock {

struct Remeshed {
  /// Straight quadrilaterals, with the surface's own groups.
  RawMesh quadrilaterals;
  /// See Wall.
  bool is_cut = false;
};

/// Covers the forebody anew, by its curvature: a square block on the nose, and rings behind it.
/// The block has `reach` elements from its middle to each side.
/// Each half-plane through the body's axis must cut it in one line. Throws InputError if not.
Remeshed remesh_along_meridians(const Facets& facets, const std::vector<std::string>& group_names,
                                double sharp_angle, int reach);

}  // namespace bowshock
