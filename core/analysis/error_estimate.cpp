#include "core/analysis/error_estimate.hpp"

#include <algorithm>
#include <cmath>

namespace bowshock {

std::optional<double> estimate_error(const std::vector<double>& values) {
  const std::size_t count = values.size();
  if (count < 2) return std::nullopt;
  const double last_change = std::abs(values[count - 1] - values[count - 2]);

  // If each order cuts the error by `ratio`, the changes still to come are a geometric series.
  // Changes are erratic at low orders, so the ratio is held to what is commonly seen.
  constexpr double fastest = 0.02;
  constexpr double slowest = 0.5;
  double ratio = 0.06;  // From order 0 to 1, where there is no ratio to observe.
  if (count > 2) {
    const double change_before = std::abs(values[count - 2] - values[count - 3]);
    ratio = last_change < slowest * change_before ? std::max(last_change / change_before, fastest)
                                                  : slowest;
  }
  return last_change * ratio / (1.0 - ratio);
}

}  // namespace bowshock
