#include "mesh/generate/spacing.hpp"

#include <cmath>

namespace bowshock {
namespace {

constexpr double steepest_rate = 100.0;

std::vector<double> sample(int cells, const std::function<double(double)>& curve) {
  std::vector<double> vertices(cells + 1, 1.0);
  for (int i = 0; i < cells; ++i) vertices[i] = curve(double(i) / cells);
  return vertices;
}

double exponential(double rate, double u) {
  return std::abs(rate) < 1e-9 ? u : std::expm1(rate * u) / std::expm1(rate);
}

}  // namespace

double find_root(const std::function<double(double)>& increasing, double low, double high) {
  for (int halving = 0; halving < 100; ++halving) {
    const double middle = 0.5 * (low + high);
    if (middle == low || middle == high) break;
    (increasing(middle) < 0.0 ? low : high) = middle;
  }
  return 0.5 * (low + high);
}

std::vector<double> geometric_spacing(int cells, double share, double extent) {
  const double rate = find_root([&](double r) { return extent - exponential(r, share); },
                                -steepest_rate, steepest_rate);
  return sample(cells, [&](double u) { return exponential(rate, u); });
}

std::vector<double> geometric_spacing(int cells, double slope) {
  constexpr double tiny_share = 1e-6;
  return geometric_spacing(cells, tiny_share, slope * tiny_share);
}

std::vector<double> wall_layer_spacing(int cells, double slope) {
  if (slope > 0.999) return geometric_spacing(cells, 1.0);

  // The spacing is a logistic curve from `slope` to `plateau`; this is its integral. Unchecked, the
  // growth would reach the mean spacing after `growing_share` of the cells.
  constexpr double growing_share = 0.4;
  const double rate = -std::log(slope) / growing_share;
  const auto height = [&](double plateau, double u) {
    return plateau / rate * std::log1p(slope / plateau * std::expm1(rate * u));
  };
  const double plateau = find_root([&](double p) { return height(p, 1.0) - 1.0; }, 1.0, 100.0);
  return sample(cells, [&](double u) { return height(plateau, u); });
}

void extend(std::vector<double>& vertices, double end, const std::vector<double>& unit) {
  const double start = vertices.back();
  for (std::size_t i = 1; i + 1 < unit.size(); ++i) {
    vertices.push_back(start + (end - start) * unit[i]);
  }
  vertices.push_back(end);
}

}  // namespace bowshock
