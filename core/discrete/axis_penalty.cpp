#include "core/discrete/axis_penalty.hpp"

#include <algorithm>
#include <numeric>

namespace bowshock {
namespace {

/// The weights that give, from an element's values, its outward slope (parity 0) or its value at
/// one flux point of a side.
std::vector<double> axis_functional(const LineOperators& line, int side, int flux_point,
                                    const FaceMetric& metric, int parity) {
  const int n = line.n;
  const int end = end_of(side);
  const int across = direction_of(side) == 0 ? 1 : n;
  const int along = direction_of(side) == 0 ? n : 1;
  const double skew = dot(metric.normal, metric.tangent_gradients[0]) / metric.thinness;
  std::vector<double> weights(std::size_t(n) * n);
  for (int j = 0; j < n; ++j) {
    const double value = line.to_flux_points[flux_point * n + j];
    double slope = 0.0;
    for (int k = 0; k < n; ++k)
      slope += line.flux_point_derivative[flux_point * n + k] * line.to_flux_points[k * n + j];
    for (int i = 0; i < n; ++i) {
      weights[i * across + j * along] =
          parity == 1 ? value * line.trace[end][i]
                      : value * line.trace_slope[end][i] + skew * slope * line.trace[end][i];
    }
  }
  return weights;
}

/// The rate at which the penalised mode decays, in crossings of the cell at the reference speed.
/// It fades in thin cells: across a boundary layer, the least skew of the grid is a radial slope.
double strength(double height_over_width) {
  return std::min(100.0 * height_over_width * height_over_width, 2.0);
}

void add_side(const LineOperators& line, int side, const std::vector<FaceMetric>& face,
              double* matrices) {
  const int points = line.n * line.n;
  const double half_height = norm(face.back().position - face.front().position) /
                             (line.flux_points[line.n - 1] - line.flux_points[0]);
  for (int parity = 0; parity < 2; ++parity) {
    for (int f = 0; f < line.n; ++f) {
      const std::vector<double> measure = axis_functional(line, side, f, face[f], parity);
      std::vector<double> mode(points);
      for (int i = 0; i < points; ++i)
        mode[i] = measure[i] / tensor_weight(line.weights, line.n, 2, i);
      const double factor = strength(half_height * face[f].thinness) * half_height /
                            face[f].thinness /
                            std::inner_product(mode.begin(), mode.end(), measure.begin(), 0.0);
      double* entry = matrices + Offset{parity} * points * points;
      for (const double row : mode) {
        for (const double column : measure) *entry++ += factor * row * column;
      }
    }
  }
}

}  // namespace

AxisPenalty::AxisPenalty(const Shape& shape, const LineOperators& line, const Mesh& mesh,
                         const Metrics& metrics)
    : places(shape.elements, -1) {
  const Offset size = Offset{2} * shape.points() * shape.points();
  for (int element = 0; element < shape.elements; ++element) {
    for (int side = 0; side < shape.sides(); ++side) {
      if (mesh.boundary(element, side) < 0) continue;
      const std::vector<FaceMetric> face = metrics.face(element, side);
      if (std::any_of(face.begin(), face.end(),
                      [](const FaceMetric& point) { return point.inverse_radius > 0.0; }))
        continue;
      if (places[element] < 0) {
        places[element] = static_cast<int>(elements.size());
        elements.push_back(element);
        matrices.resize(matrices.size() + size);
      }
      add_side(line, side, face, &matrices[places[element] * size]);
    }
  }
}

}  // namespace bowshock
