#pragma once

#include <string>
#include <vector>

#include "mesh/generate/generate_mesh.hpp"

// Gmsh scripts for the gas ahead of blunt bodies, as a user would write them.

namespace bowshock::verify {

/// Its upper half, as tangent arcs from a nose at the origin. It is so large that its shock is
/// about that of a sphere or cylinder of unit radius.
struct Forebody {
  struct Arc {
    double radius;
    /// In radians.
    double turn;
  };

  std::string name;
  bool axisymmetric;
  std::vector<Arc> arcs;
};

/// A cylinder, a sphere, an Apollo heat shield and a sphere-cone of 25 degrees.
std::vector<Forebody> forebodies();

/// What fills the space outside the wall's layers of quadrilaterals.
enum class Filling { structured, paved, triangles };

/// The cells are so large that `cells` of them span the shock's stand-off. Triangles are larger,
/// since each becomes three elements.
std::string forebody_script(const Forebody& body, const FlightCondition& flight, Filling filling,
                            int cells);

}  // namespace bowshock::verify
