#include "verify/cases/bump_errors.hpp"
#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {

void bump_3d(Report& report, Extent extent) {
  report.table("bump-3d",
               "Entropy error on the extruded grids, with the paper's settings: at most 1.5 times "
               "the paper's, and within 0.1% of our own in 2D.",
               {"P", "Grid", "Iterations", "L1 error", "L2 error", "L2 over 2D"});
  for (int order = 1; order <= choose(extent, 2, 4); ++order) {
    for (int grid = 1; grid <= choose(extent, 1, 4); ++grid) {
      const Trial plane(with_paper_settings(bump_flow(order, grid)));
      const Trial extruded(with_paper_settings(bump_flow(order, grid, 3)));
      const Norms error = extruded.entropy_error();
      report.row({order, grid, extruded.iterations(),
                  at_most(error.l1, paper::bump_3d_l1[order - 1][grid - 1], paper::allowed_factor),
                  at_most(error.l2, paper::bump_3d_l2[order - 1][grid - 1], paper::allowed_factor),
                  within(error.l2 / plane.entropy_error().l2, 1.0, 1e-3)});
    }
  }
}

}  // namespace bowshock::verify
