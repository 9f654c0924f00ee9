#include <fmt/core.h>

#include "core/analysis/error_estimate.hpp"
#include "verify/cases/subsonic.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

/// A row for each order but the last, which only supplies the next order's estimate. Without an
/// `exact` drag, P9's stands for it.
template <class Flow>
void estimate_drag(Report& report, const char* name, int last_order, std::optional<double> exact,
                   const Flow& flow) {
  if (!exact) exact = Trial(flow(max_order)).drag_coefficient();
  std::vector<double> drags;
  std::vector<double> estimates;
  for (int order = 1; order <= last_order; ++order) {
    Trial trial(flow(order));
    drags.push_back(trial.drag_coefficient());
    std::vector<double> sequence;
    for (const OrderResult& lower : trial.outcome().orders)
      sequence.push_back(trial.drag_coefficient(lower.loads));
    estimates.push_back(estimate_error(sequence).value_or(0.0));
    if (order == 1) continue;
    const double error = std::abs(drags[order - 2] - *exact);
    report.row(
        {name, trial.elements(), order - 1, error,
         unless_listed(fmt::format("estimate, {} on {} at P{}", name, trial.elements(), order - 1),
                       within_factor(estimates[order - 2] / error, 1.0, 3.0)),
         within_factor(std::abs(drags[order - 1] - drags[order - 2]) / error, 1.0, 3.0)});
  }
}

}  // namespace

void estimate(Report& report, Extent extent) {
  report.table(
      "estimate", "Each estimate of the drag's error over the true error: within a factor of 3.",
      {{"Case", 17}, "Elements", "P", "True error", "From the sequence", "From the next order"});
  const int last = choose(extent, 3, 5);
  // The channel's ends are so near that the bump has a drag of 1e-5.
  for (const int grid : choose<std::vector<int>>(extent, {2}, {2, 4})) {
    estimate_drag(report, "bump, against P9", last, {},
                  [&](int order) { return bump_flow(order, grid); });
  }
  if (extent == Extent::quick) return;
  for (const int grid : {1, 2}) {
    ShapeOptions ring = cylinder_grid(grid);
    ring.degree = 4;
    // Far enough out that the far field adds no drag of its own.
    ring.outer_radius = 200.0;
    estimate_drag(report, "inviscid cylinder", last, 0.0,
                  [&](int order) { return cylinder_flow(order, ring, 0.2, {}); });
  }
  estimate_drag(report, "Re 40, against P9", last, {},
                [](int order) { return cylinder_flow(order, cylinder_grid(1), 0.15, 40.0); });
}

}  // namespace bowshock::verify
