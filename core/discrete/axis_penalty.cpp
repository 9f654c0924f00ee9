#include <algorithm>
#include <numeric>

#include "core/basis/polynomials.hpp"
#include "core/discrete/local_damping.hpp"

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

double half_height_of(const LineOperators& line, const std::vector<FaceMetric>& face) {
  return norm(face.back().position - face.front().position) /
         (line.flux_points[line.n - 1] - line.flux_points[0]);
}

void damp_highest_mode(const LineOperators& line, int side, const std::vector<FaceMetric>& face,
                       double* matrices) {
  const int n = line.n;
  const int across = direction_of(side) == 0 ? 1 : n;
  const int along = direction_of(side) == 0 ? n : 1;
  const Matrix to_points = legendre_matrix(line.solution_coordinates(), n);
  const Matrix to_modes = modal_matrix(line.solution_coordinates());
  // In these units the mode grows at n / 2 for each unit of the speed of sound, which is one in the
  // stream and seldom more than four times that.
  const double damping = 2.0 * n * half_height_of(line, face);
  for (int parity = 0; parity < 2; ++parity) {
    double* matrix = matrices + Offset{parity} * n * n * n * n;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        for (int k = 0; k < n; ++k) {
          matrix[(i * across + j * along) * n * n + k * across + j * along] +=
              damping / face[j].thinness * to_points(i, n - 1) * to_modes(n - 1, k);
        }
      }
    }
  }
}

void add_side(const LineOperators& line, int side, const std::vector<FaceMetric>& face,
              double* matrices) {
  const int points = line.n * line.n;
  const double half_height = half_height_of(line, face);
  // Without its slopes P1 would be left with constants beside the axis.
  for (int parity = line.n > 2 ? 0 : 1; parity < 2; ++parity) {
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

void add_axis_penalty(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                      const Metrics& metrics, PointSet points) {
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < mesh.sides_per_element(); ++side) {
      if (mesh.boundary(element, side) < 0) continue;
      const std::vector<FaceMetric> face = metrics.face(element, side);
      if (std::any_of(face.begin(), face.end(),
                      [](const FaceMetric& point) { return point.inverse_radius > 0.0; }))
        continue;
      double* own = damping.matrices_of(element);
      add_side(line, side, face, own);
      if (points != PointSet::gauss_legendre || (line.n == 2 && line.eta != 0.0))
        damp_highest_mode(line, side, face, own);
    }
  }
}

}  // namespace bowshock
