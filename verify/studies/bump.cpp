#include "verify/cases/bump_errors.hpp"
#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

void error_rows(Report& report, Extent extent, bool as_in_paper) {
  const double factor = as_in_paper ? paper::allowed_factor : 1.0;
  for (int order = 1; order <= choose(extent, 3, 5); ++order) {
    for (int grid = choose(extent, 2, 1); grid <= choose(extent, 2, 4); ++grid) {
      const Setup setup = bump_flow(order, grid);
      const Trial trial(as_in_paper ? with_paper_settings(setup) : setup);
      const Norms error = trial.entropy_error();
      report.row({order, grid, trial.iterations(),
                  at_most(error.l1, paper::bump_l1[order - 1][grid - 1], factor),
                  at_most(error.l2, paper::bump_l2[order - 1][grid - 1], factor)});
    }
  }
}

void idle_shock_capturing(Report& report, Extent extent) {
  report.table("bump-idle",
               "L2 entropy error on grid 4 with the default shock capturing, within 1% of that "
               "without.",
               {"P", "Iterations", "L2 error"});
  for (int order = choose(extent, 2, 1); order <= choose(extent, 2, 5); ++order) {
    Setup setup = bump_flow(order, 4);
    const Trial with(setup);
    setup.settings.shock.method = ShockMethod::none;
    report.row({order, with.iterations(),
                within(with.entropy_error().l2, Trial(setup).entropy_error().l2, 0.01)});
  }
}

}  // namespace

void bump(Report& report, Extent extent) {
  const std::vector<Column> columns{"P", "Grid", "Iterations", "L1 error", "L2 error"};
  report.table("bump-paper",
               "Entropy error with the paper's settings: at most 1.5 times the paper's.", columns);
  error_rows(report, extent, true);
  report.table("bump-defaults", "Entropy error with the defaults: below the paper's.", columns);
  error_rows(report, extent, false);
  idle_shock_capturing(report, extent);
}

}  // namespace bowshock::verify
