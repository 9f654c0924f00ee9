#include "driver/checks/walls.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analysis/error_estimate.hpp"
#include "core/collective.hpp"
#include "mesh/sides.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

/// Beside a sharp leading edge no mesh resolves the wall. So a fault must cover this share of it to
/// count.
constexpr double share_that_counts = 0.1;

/// Up to here the cell costs a plate less than about 1% of its friction; see docs/turbulence.md.
double allowed_y_plus(int order) { return std::max(1.0, 2.0 * order * order); }

}  // namespace

std::optional<std::string> warn_of_wall_spacing(const std::vector<SurfacePoint>& points,
                                                const std::string& wall, int order,
                                                const GasSettings& gas, MPI_Comm comm) {
  // The temperature doubles within T / |grad T| of the wall; the cell's points must resolve that.
  const double lengths_allowed = 2.5 * std::max(1, order * order);
  std::vector<double> counts{0.0, static_cast<double>(points.size())};
  double worst = 0.0;
  for (const SurfacePoint& point : points) {
    const double conductivity =
        dynamic_viscosity(gas, point.temperature) * specific_heat(gas) / gas.prandtl;
    const double excess = point.cell_height * std::abs(point.conducted_heat()) /
                          (conductivity * point.temperature * lengths_allowed);
    if (!(excess > 1.0)) continue;
    counts[0] += 1.0;
    worst = std::max(worst, excess);
  }
  global_sum(counts, comm);
  worst = global_max(worst, comm);
  if (counts[0] <= share_that_counts * counts[1]) return std::nullopt;
  return fmt::format(
      "the wall spacing on \"{}\" is too coarse for heat flux at {:.0f}% of its points; make the "
      "first cells at least {:.1f} times thinner, or raise scheme.order",
      wall, 100.0 * counts[0] / counts[1], worst);
}

std::optional<std::string> warn_of_y_plus(const std::vector<SurfacePoint>& points,
                                          const std::string& wall, int order, MPI_Comm comm) {
  const double allowed = allowed_y_plus(order);
  std::vector<double> sums{0.0, 0.0, 0.0};
  for (const SurfacePoint& point : points) {
    sums[0] += point.area;
    if (point.y_plus <= allowed) continue;
    sums[1] += point.area;
    sums[2] += point.area * point.y_plus;
  }
  global_sum(sums, comm);
  if (sums[1] <= share_that_counts * sums[0]) return std::nullopt;
  return fmt::format(
      "the first cells on {:.0f}% of \"{}\" are too thick for a turbulent layer: y+ is about "
      "{:.2g} there, and order {} needs {:g} or less; make them thinner, or raise scheme.order",
      100.0 * sums[1] / sums[0], wall, sums[2] / sums[1], order, allowed);
}

std::optional<std::string> warn_of_wide_bars(const std::vector<SurfacePoint>& points,
                                             const std::string& wall, int dim, MPI_Comm comm) {
  constexpr double widest_bar = 0.2;
  // Bars are wide wherever a shock meets the wall, and over more of it than a leading edge takes.
  constexpr double most_of_wall = 2.0 * share_that_counts;
  std::vector<double> sums{0.0, 0.0};
  for (const SurfacePoint& point : points) {
    sums[0] += point.area;
    sums[1] += point.area * std::abs(point.heat_flux);
  }
  global_sum(sums, comm);
  if (sums[1] == 0.0) return std::nullopt;

  std::vector<SurfacePoint> doubtful;
  double area = 0.0;
  for (const SurfacePoint& point : points) {
    // The wall's mean keeps its cold parts from counting.
    const double scale = std::max(std::abs(point.heat_flux), sums[1] / sums[0]);
    if (point.heat_flux_error.value_or(0.0) <= widest_bar * scale) continue;
    area += point.area;
    doubtful.push_back(point);
  }
  const double share = global_sum(area, comm) / sums[0];
  if (share <= most_of_wall) return std::nullopt;
  return fmt::format(
      "the heat flux on \"{}\" is not resolved: its error bar is over {:.0f}% on {:.0f}% of the "
      "wall, as near {}; refine the mesh, raise scheme.order, or set solver.accuracy",
      wall, 100.0 * widest_bar, 100.0 * share,
      describe(peak_heat_flux(doubtful, comm).position, dim));
}

std::optional<std::string> warn_of_vacuum_at_wall(const std::vector<SurfacePoint>& points,
                                                  const std::string& wall, MPI_Comm comm) {
  const auto is_void = [](const SurfacePoint& point) {
    return point.pressure <= 0.0 || point.temperature <= 0.0;
  };
  const double count =
      global_sum(static_cast<double>(std::count_if(points.begin(), points.end(), is_void)), comm);
  if (count == 0.0) return std::nullopt;
  return fmt::format(
      "the pressure or temperature on \"{}\" fell below zero at {:.0f} of its points, and is "
      "written as 0 there; refine the mesh at those points",
      wall, count);
}

}  // namespace bowshock
