#include <algorithm>
#include <numeric>

#include "core/basis/polynomials.hpp"
#include "core/discrete/local_damping.hpp"

namespace bowshock {
namespace {

/// How a variable behaves across a mirror.
enum class Parity { even, odd };

/// What a smooth variable lacks at one flux point of a side: the weights that give, from an
/// element's values, its outward slope if it is even, or else its value.
std::vector<double> mirror_functional(const LineOperators& line, int dim, int side, int flux_point,
                                      const FaceMetric& metric, Parity parity) {
  const int n = line.n;
  const int end = end_of(side);
  const int across = power(n, direction_of(side));
  std::vector<double> weights(power(n, dim));
  for (int g = 0; g < power(n, dim - 1); ++g) {
    // The face's basis function g, and its slope along the normal by way of the skewed tangents.
    double value = 1.0;
    double slope = 0.0;
    for (int t = 0; t < dim - 1; ++t) {
      const int at = flux_point / power(n, t) % n;
      const int of = g / power(n, t) % n;
      double derivative = 0.0;
      for (int k = 0; k < n; ++k)
        derivative += line.flux_point_derivative[at * n + k] * line.to_flux_points[k * n + of];
      const double skew = dot(metric.normal, metric.tangent_gradients[t]) / metric.thinness;
      slope = slope * line.to_flux_points[at * n + of] + value * skew * derivative;
      value *= line.to_flux_points[at * n + of];
    }
    for (int i = 0; i < n; ++i) {
      weights[line_start(g, across, n) + i * across] =
          parity == Parity::odd ? value * line.trace[end][i]
                                : value * line.trace_slope[end][i] + slope * line.trace[end][i];
    }
  }
  return weights;
}

/// The rate at which the penalised mode decays, in crossings of the cell at the reference speed.
/// It fades in thin cells: across a boundary layer, the least skew of the grid is a slope off the
/// mirror.
double strength(double height_over_width) {
  return std::min(100.0 * height_over_width * height_over_width, 2.0);
}

double half_height_of(const LineOperators& line, const std::vector<FaceMetric>& face) {
  return norm(face.back().position - face.front().position) /
         (line.flux_points[line.n - 1] - line.flux_points[0]);
}

void damp_highest_mode(const LineOperators& line, int side, const std::vector<FaceMetric>& face,
                       double* matrix) {
  const int n = line.n;
  const int across = direction_of(side) == 0 ? 1 : n;
  const int along = direction_of(side) == 0 ? n : 1;
  const Matrix to_points = legendre_matrix(line.solution_coordinates(), n);
  const Matrix to_modes = modal_matrix(line.solution_coordinates());
  // In these units the mode grows at n / 2 for each unit of the speed of sound, which is one in the
  // stream and seldom more than four times that.
  const double damping = 2.0 * n * half_height_of(line, face);
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      for (int k = 0; k < n; ++k) {
        matrix[(k * across + j * along) * n * n + i * across + j * along] +=
            damping / face[j].thinness * to_points(i, n - 1) * to_modes(n - 1, k);
      }
    }
  }
}

/// `factor(metric)` is a flux point's rate times the mass that it stands for.
template <class Factor>
void add_side(const LineOperators& line, int dim, int side, const std::vector<FaceMetric>& face,
              Parity parity, const Factor& factor, double* matrix) {
  // Without its slopes P1 would be left with constants beside the mirror.
  if (parity == Parity::even && line.n <= 2) return;
  for (int f = 0; f < static_cast<int>(face.size()); ++f) {
    const std::vector<double> measure = mirror_functional(line, dim, side, f, face[f], parity);
    std::vector<double> mode(measure.size());
    for (int i = 0; i < static_cast<int>(mode.size()); ++i)
      mode[i] = measure[i] / tensor_weight(line.weights, line.n, dim, i);
    const double scale =
        factor(face[f]) / std::inner_product(mode.begin(), mode.end(), measure.begin(), 0.0);
    double* entry = matrix;
    for (const double column : measure) {
      for (const double row : mode) *entry++ += scale * row * column;
    }
  }
}

}  // namespace

void add_axis_penalty(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                      const Metrics& metrics, PointSet points) {
  constexpr int radial_momentum = 2;
  const auto is_on_axis = [&](int element, int side) {
    if (mesh.boundary(element, side) < 0) return false;
    const std::vector<FaceMetric> face = metrics.face(element, side);
    return face[0].thinness != 0.0 &&
           std::none_of(face.begin(), face.end(),
                        [](const FaceMetric& point) { return point.inverse_radius > 0.0; });
  };
  damping.for_sides(is_on_axis, [&](int element, int side) {
    const std::vector<FaceMetric> face = metrics.face(element, side);
    const double half_height = half_height_of(line, face);
    const auto factor = [&](const FaceMetric& point) {
      return strength(half_height * point.thinness) * half_height / point.thinness;
    };
    for (int kind = 0; kind < damped_kinds(2); ++kind) {
      double* matrix = damping.matrix_of(element, kind);
      add_side(line, 2, side, face, kind == radial_momentum ? Parity::odd : Parity::even, factor,
               matrix);
      if (points != PointSet::gauss_legendre || (line.n == 2 && line.eta != 0.0))
        damp_highest_mode(line, side, face, matrix);
    }
  });
}

void add_plane_penalty(LocalDamping& damping, const LineOperators& line, const Mesh& mesh,
                       const Metrics& metrics, int plane) {
  const auto factor = [](const FaceMetric& point) {
    const auto& [first, second] = point.tangent_gradients;
    return strength(point.thinness / std::max(norm(first), norm(second))) * point.area;
  };
  const auto is_on_plane = [&](int element, int side) {
    return mesh.boundary(element, side) == plane;
  };
  damping.for_sides(is_on_plane, [&](int element, int side) {
    const std::vector<FaceMetric> face = metrics.face(element, side);
    for (int kind = 0; kind < damped_kinds(3); ++kind) {
      constexpr double tolerance = 1e-6;
      const double across = kind == 0 ? 0.0 : std::abs(face[0].normal[kind - 1]);
      // A component that lies neither in the plane nor along its normal has no parity.
      if (across > tolerance && across < 1.0 - tolerance * tolerance) continue;
      add_side(line, 3, side, face, across > 0.5 ? Parity::odd : Parity::even, factor,
               damping.matrix_of(element, kind));
    }
  });
}

}  // namespace bowshock
