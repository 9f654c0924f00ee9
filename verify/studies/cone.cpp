#include <fmt/core.h>

#include "verify/cases/supersonic.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {

void cone(Report& report, Extent extent) {
  constexpr double flank = 0.045;
  const int along = choose(extent, 10, 40);
  const int normal = choose(extent, 12, 50);
  const double tolerance = choose(extent, 0.1, 0.02);
  report.table("cone",
               fmt::format("Run 35 cone: eight orders, and heat flux that a mesh twice as fine "
                           "moves by less than {:g}%.",
                           100.0 * tolerance),
               {"P", "Elements", "Iterations", "At the nose, kW/m2", "At x = 45 mm, kW/m2"});

  const auto solve = [&](int order, int refinement, const Wall& coarser) {
    const ShapeOptions grid = body_grid(run_35_flight(), refinement * along, refinement * normal);
    Trial trial(body_flow("sphere-cone", grid, order));
    Wall wall = trial.wall();
    const auto judged = [&](const auto& measure) {
      const double value = 1e-3 * measure(wall);
      return coarser.empty() ? value : within(value, 1e-3 * measure(coarser), tolerance);
    };
    report.row({order, trial.elements(), trial.iterations(),
                judged([](const Wall& of) { return stagnation_point(of).heat_flux; }),
                judged([](const Wall& of) { return heat_flux_at(of, flank); })});
    return wall;
  };
  if (extent == Extent::full) solve(1, 1, {});
  const int order = choose(extent, 2, 3);
  solve(order, 2, solve(order, 1, {}));
}

}  // namespace bowshock::verify
