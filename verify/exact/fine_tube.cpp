#include "verify/exact/fine_tube.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bowshock::verify {
namespace {

/// Density, momentum and energy; or density, velocity and pressure.
using Triple = std::array<double, 3>;

/// Van Leer's monotonised central slope.
double limited_slope(double before, double after) {
  if (before * after <= 0.0) return 0.0;
  return std::copysign(
      std::min({2.0 * std::abs(before), 2.0 * std::abs(after), 0.5 * std::abs(before + after)}),
      before);
}

struct Tube {
  double gamma;

  [[nodiscard]] Triple conserved(const Triple& w) const {
    return {w[0], w[0] * w[1], w[2] / (gamma - 1.0) + 0.5 * w[0] * w[1] * w[1]};
  }
  [[nodiscard]] Triple primitive(const Triple& u) const {
    return {u[0], u[1] / u[0], (gamma - 1.0) * (u[2] - 0.5 * u[1] * u[1] / u[0])};
  }
  [[nodiscard]] double fastest(const Triple& w) const {
    return std::abs(w[1]) + std::sqrt(gamma * w[2] / w[0]);
  }

  /// Rusanov's.
  [[nodiscard]] Triple flux(const Triple& left, const Triple& right) const {
    const double speed = std::max(fastest(left), fastest(right));
    const Triple a = conserved(left);
    const Triple b = conserved(right);
    Triple sum{0.0, 0.5 * (left[2] + right[2]), 0.5 * (left[1] * left[2] + right[1] * right[2])};
    for (int k = 0; k < 3; ++k)
      sum[k] += 0.5 * (a[k] * (left[1] + speed) + b[k] * (right[1] - speed));
    return sum;
  }

  /// Takes from `to` the flux differences of `from` times `ratio`. Two cells at each end stay.
  void advance(const std::vector<Triple>& from, double ratio, std::vector<Triple>& to) const {
    std::vector<Triple> w(from.size());
    std::transform(from.begin(), from.end(), w.begin(),
                   [&](const Triple& u) { return primitive(u); });
    Triple left{};
    for (std::size_t i = 1; i + 1 < w.size(); ++i) {
      Triple right = w[i];
      Triple next_left = w[i];
      for (int k = 0; k < 3; ++k) {
        const double half = 0.5 * limited_slope(w[i][k] - w[i - 1][k], w[i + 1][k] - w[i][k]);
        right[k] -= half;
        next_left[k] += half;
      }
      const Triple through = i > 1 ? flux(left, right) : Triple{};
      for (int k = 0; k < 3; ++k) {
        if (i > 2) to[i - 1][k] -= ratio * through[k];
        if (i + 2 < w.size()) to[i][k] += ratio * through[k];
      }
      left = next_left;
    }
  }
};

}  // namespace

std::vector<double> fine_tube_densities(double gamma, double length, int cells, double end_time,
                                        const std::function<TubeState(double)>& initial) {
  constexpr double courant = 0.6;
  const Tube tube{gamma};
  const double width = length / cells;
  std::vector<Triple> state;
  for (int i = 0; i < cells; ++i) {
    const TubeState gas = initial((i + 0.5) * width);
    state.push_back(tube.conserved({gas.density, gas.velocity, gas.pressure}));
  }
  for (double left = end_time; left > 0.0;) {
    double speed = 0.0;
    for (const Triple& u : state) speed = std::max(speed, tube.fastest(tube.primitive(u)));
    const double step = std::min(left, courant * width / speed);
    std::vector<Triple> midway = state;
    tube.advance(state, 0.5 * step / width, midway);
    tube.advance(midway, step / width, state);
    left -= step;
  }
  std::vector<double> densities(cells);
  std::transform(state.begin(), state.end(), densities.begin(),
                 [](const Triple& u) { return u[0]; });
  return densities;
}

}  // namespace bowshock::verify
