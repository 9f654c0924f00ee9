#pragma once

#include <mpi.h>

#include <cmath>
#include <functional>
#include <vector>

#include "core/results.hpp"

// From the sources of error to error bars. Nothing is known of their signs, so their sizes add.

namespace bowshock {

/// Adds `factor` times `more` to `sum`, which may still be empty.
void accumulate(WallEffects& sum, double factor, const WallEffects& more);

/// Of a `quantity` that is linear in a boundary's loads.
double error_bar(const ErrorSources& sources, int boundary,
                 const std::function<double(const BoundaryLoads&)>& quantity);

/// Gives this rank's `points` of a wall their `heat_flux_error`, which is level over each face.
void add_error_bars(const ErrorSources& sources, int boundary, std::vector<SurfacePoint>& points);

struct PeakHeatFlux {
  /// The greatest in size, with its sign.
  double value = 0.0;
  Point position{};
  /// How much higher the bar of any point reaches.
  std::optional<double> error;
};

/// Of all ranks' `points`. Collective.
PeakHeatFlux peak_heat_flux(const std::vector<SurfacePoint>& points, MPI_Comm comm);

}  // namespace bowshock
