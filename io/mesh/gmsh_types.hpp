#pragma once

#include <map>

#include "mesh/import/cell_type.hpp"

namespace bowshock {

/// The element types that we read, by Gmsh's number.
const std::map<int, CellType>& gmsh_types();

}  // namespace bowshock
