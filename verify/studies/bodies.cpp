#include "verify/cases/bodies.hpp"

#include <fmt/core.h>

#include "driver/checks/gas_range.hpp"
#include "io/case/problems.hpp"
#include "verify/bar_tally.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

/// The errors of the heat rate and of the worst point, in per cent.
std::array<std::string, 2> judge_by_next_order(const BodyCase& body, const SolvedBody& solved,
                                               BarTally& bars) {
  const SolvedBody next(
      body.with({"scheme.order=3", "output.error_estimate=none", "solver.tolerance=1e-6",
                 solved.problem.fits_shock ? "shock.bow=fitted" : "shock.bow=captured"}),
      &solved);
  if (!next.result.converged()) return {"P3 stopped", ""};
  const WallResults results = solved.wall_results();
  const WallResults truth = next.wall_results_at(solved);
  bars.add(results, truth);
  double worst = 0.0;
  for (std::size_t p = 0; p < results.points.size(); ++p)
    worst = std::max(worst, std::abs(results.points[p].heat_flux - truth.points.at(p).heat_flux));
  return {fmt::format("{:.3f}",
                      100.0 * std::abs(results.heat_rate.value / truth.heat_rate.value - 1.0)),
          fmt::format("{:.2f}", 100.0 * worst / truth.peak_heat_flux.value)};
}

}  // namespace

void bodies(Report& report, Extent extent) {
  report.table(
      "bodies",
      "Newton steps on defaults, at P2. The errors of its heat rate, and the worst along its "
      "wall, are against P3 and in per cent of the heat rate and of the peak.",
      {"Seed",
       {"Body", 88},
       "Elements",
       {"Steps", 12},
       "Fitted",
       {"Heat rate", 9},
       {"Worst", 7},
       "Warnings"});
  BarTally bars;
  const int count = choose(extent, 4, 40);
  int converged = 0;
  int fitted = 0;
  for (int seed = 0; seed < count; ++seed) {
    Dice dice(1000 + seed);
    const BodyCase body = random_body(extent == Extent::quick ? 5 * seed + 1 : seed, dice)
                              .with({"solver.max_iterations=150"});
    const SolvedBody solved(body);
    std::vector<std::string> codes;
    for (const Warning& warning : solved.result.warnings) {
      if (!is_of_gas_range(warning.code)) codes.push_back(warning.code);
    }
    const bool is_converged = solved.result.converged();
    converged += is_converged ? 1 : 0;
    fitted += is_converged && solved.problem.fits_shock ? 1 : 0;
    const auto [of_rate, worst] =
        is_converged ? judge_by_next_order(body, solved, bars) : std::array<std::string, 2>();
    report.row({seed, body.description, static_cast<int>(solved.result.elements),
                fmt::format("{}{}", solved.steps(), is_converged ? "" : ", stopped"),
                solved.problem.fits_shock ? "yes" : "no", of_rate, worst, case_file::join(codes)});
  }
  report.table("bodies-summary",
               "All converge within 150 steps, and at least 90% with their shock fitted.",
               {"Cases", "Converged", "Fitted"});
  report.row(
      {count,
       unless_listed(fmt::format("{} bodies that converge", count), at_least(converged, count)),
       at_least(fitted, std::ceil(0.9 * count))});
  bars.conclude(report, "bodies");
}

}  // namespace bowshock::verify
