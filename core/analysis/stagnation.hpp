#pragma once

#include <optional>

#include "core/analysis/probes.hpp"
#include "core/results.hpp"
#include "core/settings.hpp"
#include "mesh/layered_mesh.hpp"

namespace bowshock {

struct StagnationPoint {
  Point position{};
  double pressure = 0.0;
  double heat_flux = 0.0;
};

/// Where the polynomial through the pressures at a wall's flux points is highest, among the faces
/// that meet the stream most squarely. Collective.
StagnationPoint find_stagnation(const std::vector<SurfacePoint>& points, const MeshPart& part,
                                const Settings& settings, int order, MPI_Comm comm);

/// How far the polynomials of the heat flux rise between their points above the greatest of them
/// all, in size. Collective.
double peak_between_points(const std::vector<SurfacePoint>& points, const MeshPart& part,
                           const Settings& settings, int order, MPI_Comm comm);

/// From a point of a wall to a fitted shock, against the stream. Nothing if that way misses it.
std::optional<double> distance_to_shock(const Point& from, const Point& stream,
                                        const OuterSurface& shock);

/// The same to where the pressure is halfway up a captured normal shock, if it meets one.
/// Collective.
std::optional<double> distance_to_shock(const Point& from, const Settings& settings,
                                        const MeshPart& part, const Solution& solution,
                                        MPI_Comm comm);

}  // namespace bowshock
