#include "core/analysis/integrals.hpp"

#include <cmath>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

/// The integrals of f, |f| and f².
std::vector<double> moments(const VolumeIntegrals& domain, const PointFunction& function) {
  const int n = domain.solution.order + 3;
  const std::vector<double> points = make_points(PointSet::gauss_legendre, n);
  const std::vector<double> weights = quadrature_weights(points);
  const Sampler sampler(domain.mesh, domain.solution, points);

  std::vector<double> sums(3, 0.0);
  for (int element = 0; element < domain.mesh.element_count(); ++element) {
    int p = 0;
    for (const auto& [map, values] : sampler(element)) {
      double volume = map.determinant();
      for (int d = 0; d < domain.mesh.dim; ++d) volume *= weights[p / power(n, d) % n];
      if (domain.axisymmetric) volume *= 2.0 * M_PI * map.position[1];
      const double value = function(map.position, values);
      sums[0] += volume * value;
      sums[1] += volume * std::abs(value);
      sums[2] += volume * value * value;
      ++p;
    }
  }
  global_sum(sums, domain.comm);
  return sums;
}

}  // namespace

double VolumeIntegrals::of(const PointFunction& integrand) const {
  return moments(*this, integrand)[0];
}

Norms VolumeIntegrals::norms(const PointFunction& function) const {
  const std::vector<double> sums = moments(*this, function);
  return {sums[1], std::sqrt(sums[2])};
}

Norms VolumeIntegrals::error(int variable, const std::function<double(const Point&)>& exact) const {
  return norms([&](const Point& at, const Values& values) { return values[variable] - exact(at); });
}

Norms VolumeIntegrals::entropy_error(const GasSettings& gas, const Freestream& freestream) const {
  return norms([&](const Point&, const Values& values) {
    const FlowState state = flow_state(gas, values);
    if (state.density <= 0.0) return 1.0;
    return 1.0 - state.pressure / freestream.pressure *
                     std::pow(freestream.density / state.density, gas.gamma);
  });
}

}  // namespace bowshock
