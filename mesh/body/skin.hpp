#pragma once

#include "mesh/body/wall.hpp"
#include "mesh/import/raw_mesh.hpp"

namespace bowshock {

/// The wall of a body whose surface is `raw`. A forebody of a few hundred quadrilaterals keeps
/// them, and any other surface is covered anew. Throws InputError, with the place.
Wall wall_from_surface(RawMesh raw, double sharp_angle);

}  // namespace bowshock
