#include "io/report/color_scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bowshock {
namespace {

/// From dark to light, so that it reads in grey too.
constexpr std::array<std::array<int, 3>, 6> color_stops{
    {{20, 14, 60}, {84, 28, 124}, {168, 48, 108}, {230, 96, 62}, {250, 176, 48}, {250, 240, 170}}};

}  // namespace

double ValueRange::level(double value) const {
  return high > low && std::isfinite(value) ? std::clamp((value - low) / (high - low), 0.0, 1.0)
                                            : 0.5;
}

ValueRange range_without_spikes(std::vector<WeightedValue> values, double share) {
  values.erase(std::remove_if(values.begin(), values.end(),
                              [](const WeightedValue& each) { return !std::isfinite(each.value); }),
               values.end());
  if (values.empty()) return {};
  double total = 0.0;
  for (const WeightedValue& each : values) total += each.weight;
  // The outermost value at one end, and the one beyond the share. A heap spares sorting the rest.
  const auto end_of = [&](double sense) {
    const auto is_inside = [=](const WeightedValue& a, const WeightedValue& b) {
      return sense * a.value < sense * b.value;
    };
    std::make_heap(values.begin(), values.end(), is_inside);
    const double outermost = values.front().value;
    auto end = values.end();
    for (double sum = values.front().weight; sum < share * total && end - 1 != values.begin();
         sum += values.front().weight)
      std::pop_heap(values.begin(), end--, is_inside);
    return std::pair(outermost, values.front().value);
  };
  const auto [lowest, low] = end_of(-1.0);
  const auto [highest, high] = end_of(1.0);
  if (high <= low) return {lowest, highest};
  ValueRange range{std::max(lowest, low - (high - low)), std::min(highest, high + (high - low))};
  range.is_cut = range.low > lowest || range.high < highest;
  return range;
}

std::array<int, 3> color_at(double level) {
  const int last = color_stops.size() - 1;
  const int stop = std::min(static_cast<int>(level * last), last - 1);
  std::array<int, 3> color = color_stops[stop];
  for (int channel = 0; channel < 3; ++channel)
    color[channel] +=
        int(std::lround((level * last - stop) * (color_stops[stop + 1][channel] - color[channel])));
  return color;
}

std::string html_scale(const ValueRange& range) {
  std::string gradient;
  for (const auto& [red, green, blue] : color_stops)
    gradient += fmt::format(",rgb({},{},{})", red, green, blue);
  return fmt::format(
      R"x({:.4g} <span class="scale" style="background:linear-gradient(90deg{})"></span> {:.4g}{})x",
      range.low, gradient, range.high, range.is_cut ? ", with a few points beyond" : "");
}

}  // namespace bowshock
