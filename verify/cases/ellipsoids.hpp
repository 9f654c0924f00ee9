#pragma once

#include "verify/cases/forebodies.hpp"

// Gmsh's meshes of the gas ahead of bodies that have no axis of revolution.

namespace bowshock::verify {

/// A quarter of its front half, about the origin. It is as large as a Forebody.
struct Ellipsoid {
  std::string name;
  Point semi_axes;
};

/// A rounded nose, and a flat shield whose heating peaks at its shoulder.
std::vector<Ellipsoid> ellipsoids();

/// Twelve cells run along each edge of the wall. `structured` and `paved` are hexahedra on lines
/// from the wall's quadrilaterals, and `triangles` are prisms under tetrahedra, split.
Mesh mesh_about(const Ellipsoid& body, const FlightCondition& flight, Filling filling);

}  // namespace bowshock::verify
