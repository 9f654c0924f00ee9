#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "core/results.hpp"
#include "core/settings.hpp"

// Signs that the values on a wall should not be trusted. All are collective.

namespace bowshock {

/// The wall cells are too thick for the heat flux at this rank's `points` of a wall.
std::optional<std::string> warn_of_wall_spacing(const std::vector<SurfacePoint>& points,
                                                const std::string& wall, int order,
                                                const GasSettings& gas, MPI_Comm comm);

/// They are too thick for the viscous sublayer of a turbulent flow.
std::optional<std::string> warn_of_y_plus(const std::vector<SurfacePoint>& points,
                                          const std::string& wall, int order, MPI_Comm comm);

/// Their error bars are too wide for their heat flux to be of use.
std::optional<std::string> warn_of_wide_bars(const std::vector<SurfacePoint>& points,
                                             const std::string& wall, int dim, MPI_Comm comm);

/// Some of those points have no pressure or temperature left.
std::optional<std::string> warn_of_vacuum_at_wall(const std::vector<SurfacePoint>& points,
                                                  const std::string& wall, MPI_Comm comm);

}  // namespace bowshock
