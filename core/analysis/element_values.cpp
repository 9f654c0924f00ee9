#include "core/analysis/element_values.hpp"

#include <utility>

#include "core/basis/polynomials.hpp"
#include "physics/flow_state.hpp"

namespace bowshock {

ElementValues::ElementValues(const Solution& solution, int dim, std::optional<GasSettings> gas)
    : solution_(solution),
      dim_(dim),
      gas_(solution.variables > 1 ? std::move(gas) : std::nullopt),
      points_(make_points(PointSet::gauss_legendre, solution.order + 1)) {}

Values ElementValues::of_element(int element) const {
  const std::ptrdiff_t size =
      std::ptrdiff_t{solution_.variables} * power(solution_.order + 1, dim_);
  const auto first = solution_.values.begin() + element * size;
  return {first, first + size};
}

Values ElementValues::mean(int element) const {
  return apply_tensor(projection_matrix(points_, {0.0}), dim_, of_element(element));
}

Values ElementValues::at(int element, const Point& coordinates) const {
  std::array<Matrix, 3> rows;
  for (int d = 0; d < dim_; ++d) rows[d] = interpolation_matrix(points_, {coordinates[d]});
  return positive(element,
                  apply_tensor({rows.data(), &rows[1], &rows[2]}, dim_, of_element(element)));
}

Values ElementValues::positive(int element, Values values) const {
  if (!gas_) return values;
  const FlowState own = flow_state(*gas_, values);
  if (own.density > 0.0 && own.pressure > 0.0) return values;

  const Values mean = this->mean(element);
  const auto blend = [&](double share) {
    Values blended = mean;
    for (std::size_t v = 0; v < mean.size(); ++v) blended[v] += share * (values[v] - mean[v]);
    return blended;
  };
  // As the limiter's floor, which keeps speeds and temperatures within reason.
  constexpr double floor = 1e-3;
  const FlowState center = flow_state(*gas_, mean);
  double safe = 0.0;
  for (int halvings = 1; halvings <= 20; ++halvings) {
    const double share = safe + std::ldexp(1.0, -halvings);
    const FlowState state = flow_state(*gas_, blend(share));
    if (state.density > floor * center.density && state.pressure > floor * center.pressure)
      safe = share;
  }
  return blend(safe);
}

}  // namespace bowshock
