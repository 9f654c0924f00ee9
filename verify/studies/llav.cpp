#include "verify/cases/supersonic.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

void compare(Report& report, const char* name, Setup setup) {
  Trial by_default(setup);
  setup.settings.shock.method = ShockMethod::llav;
  // LLAV is not differentiated, so the residual falls only once it is frozen, as in the paper.
  // The limit hurries the lower orders along, so that it is frozen at the last.
  setup.settings.shock.freeze_at = 100;
  setup.settings.solver.max_iterations = 150;
  Trial by_llav(setup);
  const SurfacePoint ours = stagnation_point(by_default.wall());
  const SurfacePoint theirs = stagnation_point(by_llav.wall());
  report.row({name, by_llav.elements(), by_llav.iterations(), by_default.iterations(),
              within(theirs.pressure, ours.pressure, 0.02),
              beside(1e-3 * theirs.heat_flux, 1e-3 * ours.heat_flux)});
}

}  // namespace

void llav(Report& report, Extent extent) {
  report.table(
      "llav",
      "LLAV at P2, frozen at iteration 100, with the default method in brackets: eight "
      "orders, and the same stagnation pressure within 2%.",
      {"Case", "Elements", {"Iterations", 12}, "By default", "Pressure, Pa", "Heat flux, kW/m2"});
  const ShapeOptions cone_grid =
      body_grid(run_35_flight(), choose(extent, 16, 40), choose(extent, 20, 50));
  compare(report, "Run 35 cone", body_flow("sphere-cone", cone_grid, 2));
  if (extent == Extent::quick) return;
  compare(report, "Mach 17.6",
          body_flow("blunt-cylinder", body_grid(mach_17_flight(), 40, 100), 2));
}

}  // namespace bowshock::verify
