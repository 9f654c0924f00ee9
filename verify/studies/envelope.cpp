#include <fmt/core.h>

#include "verify/cases/supersonic.hpp"
#include "verify/exact/stagnation.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

struct Tally {
  int cases = 0;
  int converged = 0;
  int finite = 0;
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
  for (const int order : orders) {
    Trial trial(body_flow(is_sphere ? "sphere" : "blunt-cylinder", grid, order));
    const SurfacePoint nose = stagnation_point(trial.wall());
    ++tally.cases;
    tally.converged += trial.converged() ? 1 : 0;
    tally.finite +=
        std::isfinite(nose.pressure + nose.heat_flux + trial.entropy_error().l1) ? 1 : 0;

    // Only the share that converges is judged.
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
  report.table("envelope-summary", "At least 95% converge, and all stay finite.",
               {"Cases", "Converged", "Finite"});
  report.row({tally.cases, at_least(tally.converged, std::ceil(0.95 * tally.cases)),
              at_least(tally.finite, tally.cases)});
}

}  // namespace bowshock::verify
