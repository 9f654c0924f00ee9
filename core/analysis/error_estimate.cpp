#include "core/analysis/error_estimate.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace bowshock {
namespace {

double sum_of_sizes(const ErrorSources& sources,
                    const std::function<double(const WallEffects&)>& quantity) {
  const auto size = [&](const WallEffects& source) {
    return source.loads.empty() ? 0.0 : std::abs(quantity(source));
  };
  double sum = size(sources.shocks) + size(sources.iteration);
  for (const WallEffects& source : sources.resolution) sum += size(source);
  return sum;
}

}  // namespace

void accumulate(WallEffects& sum, double factor, const WallEffects& more) {
  sum.loads.resize(more.loads.size());
  sum.heat_fluxes.resize(more.loads.size());
  for (std::size_t b = 0; b < more.loads.size(); ++b) {
    BoundaryLoads& loads = sum.loads[b];
    loads.force = loads.force + factor * more.loads[b].force;
    loads.moment = loads.moment + factor * more.loads[b].moment;
    loads.heat_rate += factor * more.loads[b].heat_rate;
    loads.mass_flow += factor * more.loads[b].mass_flow;
    sum.heat_fluxes[b].resize(more.heat_fluxes[b].size());
    for (std::size_t p = 0; p < more.heat_fluxes[b].size(); ++p)
      sum.heat_fluxes[b][p] += factor * more.heat_fluxes[b][p];
  }
}

double error_bar(const ErrorSources& sources, int boundary,
                 const std::function<double(const BoundaryLoads&)>& quantity) {
  return sum_of_sizes(sources,
                      [&](const WallEffects& source) { return quantity(source.loads[boundary]); });
}

void add_error_bars(const ErrorSources& sources, int boundary, std::vector<SurfacePoint>& points) {
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    // A change may pass through zero at a point where the error does not.
    double widest = 0.0;
    for (; last < points.size() && points[last].element == points[first].element &&
           points[last].side == points[first].side;
         ++last) {
      widest = std::max(widest, sum_of_sizes(sources, [&](const WallEffects& source) {
                          return source.heat_fluxes[boundary][last];
                        }));
    }
    for (std::size_t p = first; p < last; ++p) points[p].heat_flux_error = widest;
  }
}

PeakHeatFlux peak_heat_flux(const std::vector<SurfacePoint>& points, MPI_Comm comm) {
  PeakHeatFlux peak;
  struct {
    double size = -1.0;
    int rank = 0;
  } greatest;
  double reach = -1.0;
  for (const SurfacePoint& point : points) {
    const double size = std::abs(point.heat_flux);
    if (point.heat_flux_error) reach = std::max(reach, size + *point.heat_flux_error);
    if (size <= greatest.size) continue;
    greatest.size = size;
    peak = {point.heat_flux, point.position, std::nullopt};
  }
  greatest.rank = rank_of(comm);
  MPI_Allreduce(MPI_IN_PLACE, &greatest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, comm);
  MPI_Bcast(&peak.value, 1, MPI_DOUBLE, greatest.rank, comm);
  MPI_Bcast(peak.position.data(), 3, MPI_DOUBLE, greatest.rank, comm);
  reach = global_max(reach, comm);
  if (reach >= 0.0) peak.error = reach - greatest.size;
  return peak;
}

}  // namespace bowshock
