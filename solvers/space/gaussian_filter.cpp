#include "solvers/space/gaussian_filter.hpp"

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"
#include "core/host_threads.hpp"
#include "kernels/shock/band.hpp"
#include "kernels/shock/tuning.hpp"
#include "kernels/state/field_algebra.hpp"
#include "mesh/element_map.hpp"
#include "solvers/space/corner_averages.hpp"

namespace bowshock {
namespace {

/// The heat equation's terms, by elements.
struct ElementTerms {
  /// (element, corner, corner)
  std::vector<double> stiffnesses;
  /// (element, corner)
  std::vector<double> masses;
};

const double gauss_point = 1.0 / std::sqrt(3.0);

/// The multilinear function of a corner at a Gauss point, or its derivative along `direction`.
double hat(int dim, int corner, int point, int direction = -1) {
  double product = 1.0;
  for (int d = 0; d < dim; ++d) {
    const double sign = (corner >> d & 1) != 0 ? 1.0 : -1.0;
    const double place = (point >> d & 1) != 0 ? gauss_point : -gauss_point;
    product *= 0.5 * (d == direction ? sign : 1.0 + sign * place);
  }
  return product;
}

/// `lengths`, `stiffness` and `masses` are those of the element.
void add_gauss_point(int dim, int point, const MapPoint& map, const SymmetricTensor* lengths,
                     double* stiffness, double* masses) {
  const int corners = 1 << dim;
  SymmetricTensor tensor;
  for (int c = 0; c < corners; ++c) {
    for (std::size_t k = 0; k < tensor.entries.size(); ++k)
      tensor.entries[k] += hat(dim, c, point) * lengths[c].entries[k];
  }
  const Point depth = dim == 3 ? tensor * Point{0.0, 0.0, 1.0} : Point{0.0, 0.0, 1.0};
  const double volume =
      map.determinant() /
      dot(cross(tensor * Point{1.0, 0.0, 0.0}, tensor * Point{0.0, 1.0, 0.0}), depth);
  std::array<Point, 8> slopes{};
  for (int d = 0; d < dim; ++d) {
    const Point reach = tensor * ((1.0 / map.determinant()) * map.area_vector(d));
    for (int c = 0; c < corners; ++c) slopes[c] = slopes[c] + hat(dim, c, point, d) * reach;
  }
  for (int c = 0; c < corners; ++c) {
    masses[c] += volume * hat(dim, c, point);
    for (int k = 0; k < corners; ++k)
      stiffness[c * corners + k] += volume * dot(slopes[c], slopes[k]);
  }
}

ElementTerms heat_equation(const Mesh& mesh, const std::vector<SymmetricTensor>& lengths) {
  const int corners = 1 << mesh.dim;
  ElementTerms terms{std::vector<double>(lengths.size() * corners),
                     std::vector<double>(lengths.size())};
  const ElementMap at_gauss_points(mesh, std::vector{-gauss_point, gauss_point});
  share_on_host(mesh.element_count(), [&](int element) {
    const Offset first = Offset{element} * corners;
    const std::vector<MapPoint> points = at_gauss_points(element);
    for (int point = 0; point < corners; ++point) {
      add_gauss_point(mesh.dim, point, points[point], &lengths[first],
                      &terms.stiffnesses[first * corners], &terms.masses[first]);
    }
  });
  return terms;
}

/// The Chebyshev coefficients of exp(a (x - 1)), which are scaled Bessel functions, by Miller's
/// backward recurrence. They sum to one, so that a constant stays as it is.
std::vector<double> exponential_series(double a) {
  const int count = 4 + static_cast<int>(ShockTuning::filter_terms * std::sqrt(a));
  std::vector<double> series(2 * count + 1);
  series[2 * count - 1] = 1e-200;
  for (int k = 2 * count - 1; k > 0; --k) series[k - 1] = series[k + 1] + 2.0 * k / a * series[k];
  series.resize(count);
  series[0] *= 0.5;
  const double sum = std::accumulate(series.begin(), series.end(), 0.0);
  for (double& coefficient : series) coefficient /= sum;
  return series;
}

}  // namespace

GaussianFilter::GaussianFilter(const DeviceGrid& space, VertexAverage& average,
                               const std::vector<SymmetricTensor>& lengths)
    : grid_(space.grid),
      average_(average),
      last_term_("bowshock::shock::last_term", grid_.corner_count()),
      other_term_("bowshock::shock::other_term", grid_.corner_count()) {
  const Shape& shape = grid_.shape;
  const int corners = shape.corners();
  const ElementTerms terms = heat_equation(space.problem.part.mesh, lengths);
  std::vector<double> masses = terms.masses;
  std::vector<double> row_sums(masses.size());
  for (std::size_t i = 0; i < terms.stiffnesses.size(); ++i)
    row_sums[i / corners] += std::abs(terms.stiffnesses[i]);
  CornerAverages averages(space, average);
  averages.at_vertices(masses);
  averages.at_vertices(row_sums);
  for (std::size_t i = 0; i < masses.size(); ++i) {
    masses[i] = std::max(masses[i], row_sums[i] / ShockTuning::highest_filter_rate);
    fastest_rate_ = std::max(fastest_rate_, row_sums[i] / masses[i]);
  }
  fastest_rate_ = global_max(fastest_rate_, space.problem.comm);

  std::vector<double> matrices(grid_.corner_count() * corners);
  std::vector<double> shares(grid_.corner_count());
  for (int element = 0; element < shape.elements; ++element) {
    for (int c = 0; c < corners; ++c) {
      const Offset i = Offset{element} * corners + c;
      shares[shape.tiled(element, corners, c)] = terms.masses[i] / masses[i];
      for (int k = 0; k < corners; ++k) {
        matrices[shape.tiled(element, corners * corners, c * corners + k)] =
            (c == k ? 1.0 : 0.0) -
            2.0 * terms.stiffnesses[i * corners + k] / (masses[i] * fastest_rate_);
      }
    }
  }
  matrices_ = to_device("bowshock::shock::filter", matrices);
  shares_ = to_device("bowshock::shock::shares", shares);
}

void GaussianFilter::operator()(double width, const Field& corners) {
  const std::vector<double> series = exponential_series(0.25 * width * width * fastest_rate_);
  scale_corners(grid_, shares_.data(), corners.data());
  fill(last_term_, 0.0);
  fill(other_term_, 0.0);
  for (std::size_t k = series.size(); k-- > 0;) {
    advance_recurrence(grid_, {matrices_.data(), corners.data(), last_term_.data(),
                               other_term_.data(), series[k], k == 0 ? 1.0 : 2.0});
    average_(other_term_.data(), (k == 0 ? corners : other_term_).data());
    std::swap(last_term_, other_term_);
  }
}

}  // namespace bowshock
