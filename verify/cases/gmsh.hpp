#pragma once

#include <functional>
#include <string>

#include "mesh/mesh.hpp"

namespace bowshock::verify {

/// From one layer of cells on a wall to the next.
constexpr double layer_growth = 1.4;

bool has_gmsh();

/// The whole mesh that Gmsh makes of a script, as a case's defaults and `mesh.split` load it: the
/// boundary named wall is curved. Any `bend` moves the nodes before that. Throws InputError if Gmsh
/// fails.
Mesh mesh_with_gmsh(const std::string& script, const std::function<Point(const Point&)>& bend = {});

}  // namespace bowshock::verify
