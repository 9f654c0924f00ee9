#include <fmt/core.h>

#include "solvers/tuning.hpp"
#include "verify/bar_tally.hpp"
#include "verify/cases/subsonic.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

/// A row for each order but the last, which only supplies the next order's estimate. Without an
/// `exact` drag, P9's stands for it.
template <class Flow>
void estimate_drag(Report& report, BarTally& tally, const char* name, int last_order,
                   std::optional<double> exact, const Flow& flow) {
  if (!exact) exact = Trial(flow(max_order)).drag_coefficient();
  std::vector<WithBar> drags;
  for (int order = 1; order <= last_order; ++order) {
    Trial trial(flow(order));
    drags.push_back(trial.wall_results(order < last_order).drag_coefficient);
    if (order == 1) continue;
    const WithBar& drag = drags[order - 2];
    const double error = std::abs(drag.value - *exact);
    const double change = std::abs(drags.back().value - drag.value);
    tally.add_drag(drag, *exact);
    report.row(
        {name, trial.elements(), order - 1, error,
         unless_listed(fmt::format("estimate, {} on {} at P{}", name, trial.elements(), order - 1),
                       within_factor(drag.bar / error, 1.0, 3.0)),
         within_factor(EstimateTuning::safety * change / error, 1.0, 3.0)});
  }
}

}  // namespace

void estimate(Report& report, Extent extent) {
  report.table("estimate",
               "Each estimate of the drag's error over the true error: within a factor of 3.",
               {{"Case", 17}, "Elements", "P", "True error", "Default", "From the next order"});
  BarTally tally;
  const int last = choose(extent, 3, 5);
  // The channel's ends are so near that the bump has a drag of 1e-5.
  for (const int grid : choose<std::vector<int>>(extent, {2}, {2, 4})) {
    estimate_drag(report, tally, "bump, against P9", last, {},
                  [&](int order) { return bump_flow(order, grid); });
  }
  if (extent == Extent::quick) return;
  for (const int grid : {1, 2}) {
    ShapeOptions ring = cylinder_grid(grid);
    ring.degree = 4;
    // Far enough out that the far field adds no drag of its own.
    ring.outer_radius = 200.0;
    estimate_drag(report, tally, "inviscid cylinder", last, 0.0,
                  [&](int order) { return cylinder_flow(order, ring, 0.2, {}); });
  }
  estimate_drag(report, tally, "Re 40, against P9", last, {},
                [](int order) { return cylinder_flow(order, cylinder_grid(1), 0.15, 40.0); });
  tally.conclude(report, "estimate");
}

}  // namespace bowshock::verify
