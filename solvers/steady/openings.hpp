#pragma once

#include <mpi.h>

#include <optional>
#include <vector>

#include "core/settings.hpp"
#include "mesh/mesh.hpp"

namespace bowshock {

/// What the boundaries through which gas may pass say of the flow. Their values are means over
/// their faces.
struct Openings {
  enum class End { none, inlet, outlet };

  /// For each boundary. Surroundings at rest count as an outlet.
  std::vector<End> ends;
  /// It has inlets and outlets, and the inlets are all reservoirs or all supersonic.
  bool is_channel = false;
  /// The inflow, brought to rest.
  Freestream reservoir;
  /// Absent unless the inlets are supersonic.
  std::optional<double> inlet_mach;
  /// A supersonic outlet counts as a vacuum.
  double back_pressure = 0.0;

  /// Collective.
  Openings(const SpaceSettings& settings, const Mesh& mesh, MPI_Comm comm);
};

/// Whether some outlet lies between walls and mirrors alone, as a duct's does. Collective.
bool has_enclosed_outlet(const SpaceSettings& settings, const Mesh& mesh, MPI_Comm comm);

}  // namespace bowshock
