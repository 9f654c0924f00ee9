#pragma once

#include "mesh/body/wall.hpp"
#include "mesh/generate/generate_mesh.hpp"

namespace bowshock {

/// The names of the boundaries that a grown mesh adds to its wall's.
namespace grown_name {
constexpr const char* inflow = "inflow";
constexpr const char* outflow = "outflow";
constexpr const char* axis = "axis";
constexpr const char* symmetry = "symmetry";
}  // namespace grown_name

struct Growth {
  /// Its stream may come at an angle.
  FlightCondition flight;
  bool axisymmetric = false;
  /// If so, the inflow is a guess at the bow shock. If not, it lies well ahead of that.
  bool ends_at_shock = true;
};

/// Layers of elements on straight lines from the wall. Throws InputError, with the place, if they
/// would cross, or if the stream does not suit the wall.
Mesh grow_mesh(const Wall& wall, const Growth& growth);

/// The stand-off over the thickness of the shock, roughly. Below some tens the two layers merge.
double shock_layer_reynolds(const Wall& wall, const Growth& growth);

}  // namespace bowshock
