#include "solvers/fitting/anderson.hpp"

#include <cmath>
#include <numeric>

namespace bowshock {
namespace {

/// A difference of which newer ones leave less than this share tells only of noise.
constexpr double least_novelty = 1e-2;

double product_of(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_to(std::vector<double>& sum, double factor, const std::vector<double>& more) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * more[i];
}

}  // namespace

std::vector<double> Anderson::next(const std::vector<double>& values,
                                   const std::vector<double>& correction) {
  steps_.push_front({values, correction});
  add_to(steps_[0].target, 1.0, correction);
  if (steps_.size() > depth_ + 1) steps_.pop_back();

  // Gram-Schmidt on the differences of the corrections carries those of the targets along.
  const auto take_out = [](Step& from, const Step& basis) {
    const double share = product_of(from.correction, basis.correction) /
                         product_of(basis.correction, basis.correction);
    add_to(from.correction, -share, basis.correction);
    add_to(from.target, -share, basis.target);
  };
  Step best = steps_[0];
  std::vector<Step> bases;
  for (std::size_t k = 1; k < steps_.size(); ++k) {
    Step difference = steps_[k - 1];
    add_to(difference.correction, -1.0, steps_[k].correction);
    add_to(difference.target, -1.0, steps_[k].target);
    const double whole = product_of(difference.correction, difference.correction);
    for (const Step& basis : bases) take_out(difference, basis);
    if (!(product_of(difference.correction, difference.correction) >
          least_novelty * least_novelty * whole))
      continue;
    take_out(best, bases.emplace_back(std::move(difference)));
  }
  return best.target;
}

}  // namespace bowshock
