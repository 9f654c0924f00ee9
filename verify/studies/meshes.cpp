#include <fmt/core.h>

#include "mesh/transform.hpp"
#include "verify/bar_tally.hpp"
#include "verify/cases/ellipsoids.hpp"
#include "verify/cases/gmsh.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

constexpr double nose_reynolds = 2e5;
/// Across the stand-off.
constexpr int coarse_cells = 6;
constexpr int fine_cells = 9;
constexpr int mach_in_3d = 6;

/// In per cent of the peak.
double worst_error(const WallResults& results, const WallResults& truth) {
  double worst = 0.0;
  for (const SurfacePoint& point : results.points) {
    const double error = std::abs(point.heat_flux - heat_flux_near(truth.points, point.position));
    if (!(error <= worst)) worst = error;
  }
  return std::round(1e4 * worst / truth.peak_heat_flux.value) / 100.0;
}

constexpr std::array<std::pair<const char*, Filling>, 3> fillings{
    {{"structured", Filling::structured},
     {"paved", Filling::paved},
     {"triangles", Filling::triangles}}};

/// And whether it converged.
std::pair<WallResults, bool> reference(Setup setup) {
  Trial trial(std::move(setup));
  return {trial.wall_results(false), trial.converged()};
}

void add_rows(Report& report, BarTally& bars, const Forebody& body, int mach, Extent extent) {
  const FlightCondition flight = flight_at_mach(mach, nose_reynolds);
  const auto mesh = [&](Filling filling, int cells) {
    return mesh_with_gmsh(forebody_script(body, flight, filling, cells));
  };
  const auto flow = [&](Mesh on) { return body_flow(std::move(on), flight, body.axisymmetric, 2); };
  const auto [truth, is_true] = reference(flow(refine(mesh(Filling::structured, fine_cells))));

  for (const auto& [label, filling] : fillings) {
    if (extent == Extent::quick && filling != Filling::paved) continue;
    const std::string name = fmt::format("{} at Mach {}, {}", body.name, mach, label);
    std::vector<Cell> cells{body.name, mach, label, holds(is_true)};
    std::vector<double> errors;
    for (const int size : {coarse_cells, fine_cells}) {
      Trial trial(flow(mesh(filling, size)));
      const WallResults results = trial.wall_results();
      bars.add(results, truth);
      errors.push_back(worst_error(results, truth));
      // The finer mesh has two limits, and the lower one counts.
      const double limit = size == coarse_cells ? 2.0 : std::min(2.0, errors[0] + 0.5);
      cells.insert(cells.end(), {trial.elements(), trial.iterations(),
                                 unless_listed(fmt::format("{} by {}", name, size),
                                               at_most(errors.back(), limit))});
    }
    report.row(cells);
  }
}

void add_rows(Report& report, BarTally& bars, const Ellipsoid& body) {
  const FlightCondition flight = flight_at_mach(mach_in_3d, nose_reynolds);
  const auto flow = [&](Mesh on) { return body_flow(std::move(on), flight, false, 2); };
  const auto [truth, is_true] =
      reference(flow(refine(mesh_about(body, flight, Filling::structured))));
  for (const auto& [label, filling] : fillings) {
    Trial trial(flow(mesh_about(body, flight, filling)));
    const WallResults results = trial.wall_results();
    bars.add(results, truth);
    report.row({body.name, label, holds(is_true), trial.elements(), trial.iterations(),
                beside(results.drag_coefficient.value, truth.drag_coefficient.value),
                unless_listed(fmt::format("{}, {}", body.name, label),
                              at_most(worst_error(results, truth), 5.0))});
  }
}

void add_3d_table(Report& report, BarTally& bars) {
  report.table("meshes-3d", "The same in 3D at Mach 6. The worst error is at most 5% of the peak.",
               {{"Body", 9},
                {"Wall", 10},
                "Reference converges",
                "Elements",
                "Steps",
                {"Drag over dynamic pressure", 17},
                {"Error", 12}});
  for (const Ellipsoid& body : ellipsoids()) add_rows(report, bars, body);
}

}  // namespace

void meshes(Report& report, Extent extent) {
  if (!has_gmsh()) {
    report.table("meshes-skipped", "This study needs the program gmsh.", {"Study"});
    report.row({"not run"});
    return;
  }
  report.table(
      "meshes",
      "Heat flux at P2 on Gmsh's meshes, with 6 and with 9 cells across the stand-off. All "
      "converge. The worst error along the wall, in per cent of the peak, is at most 2, "
      "and on the finer mesh at most 0.5 more than on the coarser.",
      {{"Body", 11},
       "Mach",
       {"Mesh", 10},
       "Reference converges",
       "Elements",
       "Steps",
       {"Error", 12},
       "Finer: elements",
       "Steps",
       {"Error", 12}});
  BarTally bars;
  for (const Forebody& body : forebodies()) {
    for (const int mach : choose<std::vector<int>>(extent, {12}, {4, 12, 25}))
      add_rows(report, bars, body, mach, extent);
    if (extent == Extent::quick) break;
  }
  if (extent == Extent::full) add_3d_table(report, bars);
  bars.conclude(report, "meshes");
}

}  // namespace bowshock::verify
