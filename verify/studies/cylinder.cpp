#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

struct Resolution {
  int order;
  int grid;
};

void refine(Report& report, const std::vector<Resolution>& resolutions) {
  std::optional<double> last_drag;
  double last_error = 0.0;
  for (const auto [order, grid] : resolutions) {
    Trial trial(
        with_paper_settings(cylinder_flow(order, cylinder_grid(grid), 0.38), Correction::sd));
    const double drag = std::abs(trial.drag_coefficient());
    const double error = trial.entropy_error().l2;
    report.row({order, grid, trial.iterations(), last_drag ? at_most(drag, *last_drag, 0.5) : drag,
                last_drag ? at_most(error, last_error, 0.5) : error});
    last_drag = drag;
    last_error = error;
  }
}

}  // namespace

void cylinder(Report& report, Extent extent) {
  report.table("cylinder",
               "Inviscid cylinder at Mach 0.38, with the paper's settings. Drag and entropy error "
               "are zero in the exact flow: each refinement must at least halve them.",
               {"P", "Grid", "Iterations", "Magnitude of the drag", "L2 error of the entropy"});
  if (extent == Extent::full) refine(report, {{1, 1}, {1, 2}, {1, 3}, {1, 4}});
  refine(report, choose<std::vector<Resolution>>(extent, {{2, 1}, {2, 2}}, {{3, 1}, {5, 1}}));
}

}  // namespace bowshock::verify
