#include "solvers/linear/krylov_products.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "kernels/state/krylov_algebra.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

void KrylovProducts::forget() {
  next_basis_.clear();
  expected_ = known_ = nullptr;
}

void KrylovProducts::expect(const double* x) {
  known_ = nullptr;
  expected_ = x;
}

void KrylovProducts::sum_over_ranks(std::vector<double>& values) const {
  const Stopwatch watch(Phase::reduction);
  global_sum(values, comm_);
}

std::vector<double> KrylovProducts::compute(const Columns& columns, const double* x) const {
  std::vector<double> products(columns.size());
  dot_with_columns(size_, columns, x, products.data());
  sum_over_ranks(products);
  return products;
}

double KrylovProducts::between(const double* a, const double* b) {
  if (a != b) return compute({a}, b)[0];
  if (a != known_) {
    known_columns_.clear();
    // After a restart the basis is used again from its beginning.
    if (a == expected_)
      known_columns_.assign(next_basis_.begin(),
                            std::find(next_basis_.begin(), next_basis_.end(), a));
    known_columns_.push_back(known_ = a);
    known_products_ = compute(known_columns_, a);
  }
  return known_products_.back();
}

void KrylovProducts::with_basis(const Columns& basis, const double* x, double* products) {
  next_basis_ = basis;
  next_basis_.push_back(x);
  const bool is_known = x == known_ && next_basis_ == known_columns_;
  std::copy_n((is_known ? known_products_ : compute(basis, x)).begin(), basis.size(), products);
}

void KrylovProducts::update(const Columns& columns, const double* factors, double keep, double* y) {
  const bool orthogonalizes = y == expected_ && keep == 1.0;
  known_ = nullptr;
  if (!orthogonalizes) {
    expected_ = nullptr;
    return add_columns(size_, columns, factors, keep, y);
  }
  known_columns_ = {known_ = y};
  known_products_ = {0.0};
  add_columns(size_, columns, factors, keep, y, known_products_.data());
  sum_over_ranks(known_products_);
}

}  // namespace bowshock
