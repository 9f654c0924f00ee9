#include "core/analysis/sampler.hpp"

#include "core/basis/polynomials.hpp"

namespace bowshock {

Sampler::Sampler(const Mesh& mesh, const Solution& solution,
                 const std::array<std::vector<double>, 3>& coordinates)
    : dim_(mesh.dim), solution_(solution), map_(mesh, coordinates) {
  const std::vector<double> points = make_points(PointSet::gauss_legendre, solution.order + 1);
  for (int d = 0; d < dim_; ++d) interpolation_[d] = interpolation_matrix(points, coordinates[d]);
}

std::vector<Sample> Sampler::operator()(int element) const {
  std::vector<Sample> samples;
  for (const MapPoint& point : map_(element)) {
    samples.push_back({point, Values(solution_.variables)});
  }

  const std::ptrdiff_t points = power(solution_.order + 1, dim_);
  auto first = solution_.values.begin() + points * solution_.variables * element;
  for (int variable = 0; variable < solution_.variables; ++variable, first += points) {
    const std::vector<double> values =
        apply_tensor({interpolation_.data(), &interpolation_[1], &interpolation_[2]}, dim_,
                     {first, first + points});
    for (std::size_t p = 0; p < samples.size(); ++p) samples[p].values[variable] = values[p];
  }
  return samples;
}

Solution interpolate(const Mesh& mesh, int order, int variables,
                     const std::function<Values(const Point&)>& field) {
  const ElementMap map(mesh, make_points(PointSet::gauss_legendre, order + 1));
  Solution solution{order, variables, {}, {}};
  for (int element = 0; element < mesh.element_count(); ++element) {
    std::vector<Values> at_points;
    for (const MapPoint& point : map(element)) at_points.push_back(field(point.position));
    for (int variable = 0; variable < variables; ++variable) {
      for (const Values& values : at_points) solution.values.push_back(values[variable]);
    }
  }
  return solution;
}

}  // namespace bowshock
