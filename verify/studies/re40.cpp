#include "verify/cases/subsonic.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

constexpr double reynolds = 40.0;
constexpr double paper_mach = 0.15;

Setup paper_flow(int order, const ShapeOptions& grid) {
  Setup setup =
      with_paper_settings(cylinder_flow(order, grid, paper_mach, reynolds), Correction::sd, 10);
  setup.settings.solver.tolerance = 1e-6;
  // The penalty that the paper's authors use.
  setup.settings.scheme.penalty = 5.0;
  return setup;
}

}  // namespace

void re40(Report& report, Extent extent) {
  const int order = choose(extent, 2, 3);
  const ShapeOptions grid = cylinder_grid(choose(extent, 1, 3));
  report.table("re40", "Drag of a cylinder at Re 40.",
               {{"Case", 31}, "Iterations", "Drag", {"Target", 31}});

  // The paper gives no drag, and a far field at 20 diameters adds a few per cent.
  Trial as_published(paper_flow(order, grid));
  report.row({"The paper's grid and settings", as_published.iterations(),
              within(as_published.drag_coefficient(), 1.54, choose(extent, 0.1, 0.04 / 1.54)),
              choose(extent, "within 10% of the estimate", "1.50 to 1.58, an estimate")});

  ShapeOptions slab = cylinder_grid(1);
  const double plane_drag = Trial(paper_flow(order, slab)).drag_coefficient();
  slab.cells.push_back(2);
  slab.depth = 2.0;
  Trial extruded(paper_flow(order, slab));
  report.row({"The same in 3D, on grid 1", extruded.iterations(),
              within(extruded.drag_coefficient() / slab.depth, plane_drag, 1e-3),
              "within 0.1% of 2D"});

  Setup defaults = cylinder_flow(order, grid, paper_mach, reynolds);
  Trial captured(defaults);
  defaults.settings.shock.method = ShockMethod::none;
  report.row({"Defaults", captured.iterations(),
              within(captured.drag_coefficient(), Trial(defaults).drag_coefficient(), 0.01),
              "within 1% of no shock capturing"});
  if (extent == Extent::quick) return;

  // Gautier, Biau and Lamballais, Computers & Fluids 75 (2013), for incompressible flow.
  ShapeOptions wide;
  wide.cells = {32, 24};
  wide.degree = 4;
  wide.outer_radius = 1000.0;
  Trial unbounded(cylinder_flow(3, wide, 0.05, reynolds));
  report.row({"Mach 0.05, far field at 1,000 D", unbounded.iterations(),
              within(unbounded.drag_coefficient(), 1.4931, 0.005),
              "within 0.5% of Gautier et al."});
}

}  // namespace bowshock::verify
