#include "core/analysis/integrals.hpp"

#include <cmath>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "core/host_threads.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

/// The integrals of f, |f| and f².
/// A caller's function may hold a formula, which only one thread can evaluate.
std::vector<double> moments(const VolumeIntegrals& domain, const PointFunction& function,
                            bool may_share = false) {
  const int n = domain.solution.order + 3;
  const std::vector<double> points = make_points(PointSet::gauss_legendre, n);
  const std::vector<double> weights = quadrature_weights(points);
  const Sampler sampler(domain.mesh, domain.solution, points);

  using Terms = std::vector<std::pair<double, double>>;
  const auto terms_of = [&](int element) {
    Terms terms;
    for (const auto& [map, values] : sampler(element)) {
      double volume = map.determinant();
      for (int d = 0; d < domain.mesh.dim; ++d) volume *= weights[terms.size() / power(n, d) % n];
      if (domain.axisymmetric) volume *= 2.0 * M_PI * map.position[1];
      terms.emplace_back(volume, function(map.position, values));
    }
    return terms;
  };
  std::vector<double> sums(3, 0.0);
  const auto add = [&](const Terms& terms) {
    for (const auto& [volume, value] : terms) {
      sums[0] += volume * value;
      sums[1] += volume * std::abs(value);
      sums[2] += volume * value * value;
    }
  };
  if (may_share) {
    make_on_host(domain.mesh.element_count(), terms_of, add);
  } else {
    for (int element = 0; element < domain.mesh.element_count(); ++element) add(terms_of(element));
  }
  global_sum(sums, domain.comm);
  return sums;
}

Norms norms_of(const std::vector<double>& sums) { return {sums[1], std::sqrt(sums[2])}; }

}  // namespace

double VolumeIntegrals::of(const PointFunction& integrand) const {
  return moments(*this, integrand)[0];
}

Norms VolumeIntegrals::norms(const PointFunction& function) const {
  return norms_of(moments(*this, function));
}

Norms VolumeIntegrals::error(int variable, const std::function<double(const Point&)>& exact) const {
  return norms([&](const Point& at, const Values& values) { return values[variable] - exact(at); });
}

Norms VolumeIntegrals::entropy_error(const GasSettings& gas, const Freestream& freestream) const {
  const auto error = [&](const Point&, const Values& values) {
    const FlowState state = flow_state(gas, values);
    if (state.density <= 0.0) return 1.0;
    return 1.0 - state.pressure / freestream.pressure *
                     std::pow(freestream.density / state.density, gas.gamma);
  };
  return norms_of(moments(*this, error, true));
}

}  // namespace bowshock
