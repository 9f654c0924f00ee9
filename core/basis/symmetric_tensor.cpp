#include "core/basis/symmetric_tensor.hpp"

#include <utility>

#include "core/discrete/shape.hpp"

namespace bowshock {

void SymmetricTensor::add_outer(double weight, const Point& direction) {
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j)
      entries[symmetric_index(i, j)] += weight * direction[i] * direction[j];
  }
}

Point SymmetricTensor::operator*(const Point& direction) const {
  Point product{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) product[i] += entries[symmetric_index(i, j)] * direction[j];
  }
  return product;
}

double SymmetricTensor::between(const Point& a, const Point& b) const {
  double sum = 0.0;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) sum += a[i] * entries[symmetric_index(i, j)] * b[j];
  }
  return sum;
}

// Jacobi's rotations, which keep small eigenvalues accurate beside far larger ones.
PrincipalAxes::PrincipalAxes(const SymmetricTensor& tensor, int dimensions)
    : dim(dimensions), directions{{{1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}, {0.0, 0.0, 1.0}}} {
  SymmetricTensor rest = tensor;
  const auto at = [&](int i, int j) -> double& { return rest.entries[symmetric_index(i, j)]; };
  constexpr int most_sweeps = 12;
  bool turned = true;
  for (int sweep = 0; sweep < most_sweeps && turned; ++sweep) {
    turned = false;
    for (int pair = 0; pair < (dim == 2 ? 1 : 3); ++pair) {
      const int p = pair;
      const int q = (pair + 1) % 3;
      const int other = (pair + 2) % 3;
      const double coupling = at(p, q);
      if (coupling * coupling <= 1e-30 * std::abs(at(p, p) * at(q, q))) continue;
      turned = true;
      const double gap = 0.5 * (at(q, q) - at(p, p)) / coupling;
      const double tangent = std::copysign(1.0, gap) / (std::abs(gap) + std::sqrt(gap * gap + 1.0));
      const double cosine = 1.0 / std::sqrt(tangent * tangent + 1.0);
      const auto turn = [&](auto& a, auto& b) {
        b = cosine * (b + tangent * std::exchange(a, cosine * (a - tangent * b)));
      };
      at(p, p) -= tangent * coupling;
      at(q, q) += tangent * coupling;
      at(p, q) = 0.0;
      turn(at(other, p), at(other, q));
      turn(directions[p], directions[q]);
    }
  }
  for (int i = 0; i < dim; ++i) {
    values[i] = at(i, i);
    for (int j = i; j > 0 && values[j] < values[j - 1]; --j) {
      std::swap(values[j], values[j - 1]);
      std::swap(directions[j], directions[j - 1]);
    }
  }
}

SymmetricTensor PrincipalAxes::tensor() const {
  SymmetricTensor result;
  for (int i = 0; i < dim; ++i) result.add_outer(values[i], directions[i]);
  return result;
}

}  // namespace bowshock
