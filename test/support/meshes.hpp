#pragma once

#include <string>
#include <vector>

#include "mesh/generate/generate_mesh.hpp"

namespace bowshock::test {

/// `generate_mesh` with the commonest options.
Mesh make_mesh(const std::string& shape, std::vector<int> cells, int degree = 2,
               double distortion = 0.0);

/// Air at 1e-3 kg/m^3, 200 K and 5,000 m/s, over a wall at 500 K.
FlightCondition mach_17_flight();

/// By quadrature; an area and a length in 2D.
double volume_of(const Mesh& mesh);
double boundary_area(const Mesh& mesh, const std::string& name);

/// The geometry nodes of every face on a boundary.
std::vector<Point> boundary_nodes(const Mesh& mesh, const std::string& name);

/// The largest distance between the nodes that two neighbours have on their common face.
/// Throws InputError if the mesh does not connect.
double largest_gap(const Mesh& mesh);

}  // namespace bowshock::test
