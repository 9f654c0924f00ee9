#pragma once

#include "mesh/mesh.hpp"

namespace bowshock::verify {

/// A warped unit square or cube in dim + 1 blocks of `cells` a side, which meet at an irregular
/// vertex. Elements are curved and numbered at random. The boundaries are floor (y = 0) and rest.
Mesh irregular_box(int dim, int cells);

/// Takes a blunt cylinder's mesh of `along` by `normal` cells. Each cell of the first `wall_layers`
/// becomes four. Every other is cut along a random diagonal, and each half into three.
Mesh unstructured_beyond(const Mesh& structured, int along, int normal, int wall_layers);

}  // namespace bowshock::verify
