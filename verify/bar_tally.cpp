#include "verify/bar_tally.hpp"

#include <cmath>

#include "verify/known_misses.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {

void BarTally::Count::add(const WithBar& result, double truth, double scale, double weight) {
  const double error = std::abs(result.value - truth);
  cases += weight;
  if (error < 1.5 * result.bar) covering += weight;
  if (result.bar < 5.0 * error || result.bar < 0.005 * std::abs(scale)) tight += weight;
}

void BarTally::add_drag(const WithBar& drag, double truth) { drag_.add(drag, truth, truth); }

void BarTally::add(const WallResults& results, const WallResults& truth) {
  add_drag(results.drag_coefficient, truth.drag_coefficient.value);
  const double peak = truth.peak_heat_flux.value;
  if (peak == 0.0) return;
  heat_rate_.add(results.heat_rate, truth.heat_rate.value, truth.heat_rate.value);
  peak_.add(results.peak_heat_flux, peak, peak);
  for (std::size_t p = 0; p < results.points.size(); ++p) {
    const SurfacePoint& point = results.points[p];
    const bool is_shared = p < truth.points.size() && truth.points[p].position == point.position;
    points_.add(
        {point.heat_flux, point.heat_flux_error.value_or(NAN)},
        is_shared ? truth.points[p].heat_flux : heat_flux_near(truth.points, point.position), peak,
        1.0 / static_cast<double>(results.points.size()));
  }
}

void BarTally::conclude(Report& report, const std::string& name) const {
  report.table(name + "-bars",
               "Per cent of the default error bars that cover, with the true error below 1.5 times "
               "the bar; and that are tight, below 5 times the error or below 0.5%. All together "
               "are judged.",
               {{"Quantity", 24}, "Cases", {"Cover", 12}, {"Tight", 12}});
  const auto percent = [](double part, double whole) {
    return std::floor(100.0 * part / whole + 1e-9);
  };
  Count all;
  for (const auto& [label, count] : {std::pair{"drag", drag_},
                                     {"heat rate", heat_rate_},
                                     {"peak heat flux", peak_},
                                     {"heat flux of each point", points_}}) {
    if (count.cases == 0.0) continue;
    report.row({label, std::round(count.cases), percent(count.covering, count.cases),
                percent(count.tight, count.cases)});
    all = {all.cases + count.cases, all.covering + count.covering, all.tight + count.tight};
  }
  const std::string key = name + ", bars of " + std::to_string(std::lround(all.cases));
  report.row({"all", std::round(all.cases),
              unless_listed(key + " cover", at_least(percent(all.covering, all.cases), 90.0)),
              unless_listed(key + " are tight", at_least(percent(all.tight, all.cases), 80.0))});
}

}  // namespace bowshock::verify
