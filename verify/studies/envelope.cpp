#include <fmt/core.h>

#include <map>

#include "mesh/transform.hpp"
#include "verify/bar_tally.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/stagnation.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

/// The ratio to theory that is furthest from one. Not-a-number is furthest of all.
struct WorstRatio {
  double value = 1.0;

  void add(double ratio) {
    if (std::isnan(ratio) || std::abs(ratio - 1.0) > std::abs(value - 1.0)) value = ratio;
  }
};

struct Tally {
  int cases = 0;
  int converged = 0;
  int finite = 0;
  int unconverged_truths = 0;
  /// By order.
  std::map<int, WorstRatio> pressures;
  std::map<int, WorstRatio> heat_fluxes;
  /// Each needs a solve on a far finer mesh, which a quick cut does without.
  std::optional<BarTally> bars;
};

void add_row(Report& report, Tally& tally, bool is_sphere, int mach, std::optional<double> reynolds,
             const std::vector<int>& orders) {
  const FlightCondition flight = flight_at_mach(mach, reynolds);
  const auto& [gas, stream, viscous, wall_temperature] = flight;
  const ShapeOptions grid = small_grid(flight, is_sphere ? 8 : 16, viscous ? 24 : 12);
  const double theory = viscous
                            ? stagnation_heat_flux(gas, stream, *wall_temperature,
                                                   newtonian_gradient(gas, stream, 1.0), is_sphere)
                            : 0.0;
  std::vector<Cell> cells{is_sphere ? "sphere" : "cylinder", mach,
                          reynolds ? fmt::format("{:.0e}", *reynolds) : "inviscid"};
  const auto flow = [&](int order) {
    return body_flow(is_sphere ? "sphere" : "blunt-cylinder", grid, order);
  };
  WallResults truth;
  if (tally.bars) {
    Setup fine = flow(2);
    fine.mesh = refine(refine(fine.mesh));
    Trial trial(fine);
    truth = trial.wall_results(false);
    tally.unconverged_truths += trial.converged() ? 0 : 1;
  }
  for (const int order : orders) {
    Trial trial(flow(order));
    if (tally.bars) tally.bars->add(trial.wall_results(), truth);
    const SurfacePoint nose = stagnation_point(trial.wall());
    ++tally.cases;
    tally.converged += trial.converged() ? 1 : 0;
    tally.finite +=
        std::isfinite(nose.pressure + nose.heat_flux + trial.entropy_error().l1) ? 1 : 0;

    tally.pressures[order].add(nose.pressure / pitot_pressure(gas, stream));
    if (viscous) tally.heat_fluxes[order].add(nose.heat_flux / theory);

    // Rows are judged together, at the end.
    cells.push_back(trial.iterations());
    cells.back().passed.reset();
    cells.emplace_back(fmt::format("{:.3f}", nose.pressure / pitot_pressure(gas, stream)));
    cells.emplace_back(viscous ? fmt::format("{:.3f}", nose.heat_flux / theory) : "");
  }
  report.row(cells);
}

}  // namespace

void envelope(Report& report, Extent extent) {
  const auto orders = choose<std::vector<int>>(extent, {2}, {1, 2, 3});
  std::vector<Column> columns{"Body", "Mach", "Reynolds"};
  for (const int order : orders) {
    for (const char* quantity : {"steps", "p", "q"}) {
      columns.emplace_back(fmt::format("P{} {}", order, quantity).c_str(), 5);
    }
  }
  report.table("envelope",
               "Newton steps to eight orders from the free stream; p, the stagnation pressure over "
               "the pitot pressure; and q, the heat flux over that of boundary-layer theory with "
               "a Newtonian velocity gradient.",
               columns);
  Tally tally;
  if (extent == Extent::full) tally.bars.emplace();
  using Reynolds = std::vector<std::optional<double>>;
  for (const bool is_sphere : {false, true}) {
    for (const int mach :
         choose<std::vector<int>>(extent, {is_sphere ? 15 : 4}, {2, 4, 8, 15, 25})) {
      for (const auto& reynolds :
           choose(extent, Reynolds{std::nullopt, 1e4}, Reynolds{std::nullopt, 1e4, 1e6})) {
        add_row(report, tally, is_sphere, mach, reynolds, orders);
      }
    }
  }
  report.table("envelope-summary",
               "At least 95% converge, and all stay finite. The finer meshes that give the true "
               "errors all converge.",
               {"Cases", "Converged", "Finite", "Finer converge"});
  report.row({tally.cases, at_least(tally.converged, std::ceil(0.95 * tally.cases)),
              at_least(tally.finite, tally.cases),
              tally.bars ? holds(tally.unconverged_truths == 0) : ""});

  report.table("envelope-worst",
               "The worst case of each order: p within 2% of one, and q within 10%, since the "
               "Newtonian gradient is itself an estimate.",
               {"P", "Worst p", "Worst q"});
  for (const int order : orders) {
    const std::string name = fmt::format("envelope of {} at P{}", tally.cases, order);
    report.row({order, unless_listed(name + ", p", within(tally.pressures[order].value, 1.0, 0.02)),
                unless_listed(name + ", q", within(tally.heat_fluxes[order].value, 1.0, 0.1))});
  }
  if (tally.bars) tally.bars->conclude(report, "envelope");
  // The quick cut of these is a test by itself.
  if (extent == Extent::full) random_flows(report, extent);
}

}  // namespace bowshock::verify
