#pragma once

#include <mpi.h>

#include <vector>

#include "core/discrete/shape.hpp"

namespace bowshock {

/// Scalar products over all ranks. Belos asks for those of a Gram-Schmidt step in four calls, and
/// each would stop the device and all ranks. This foresees them, and so stops twice. A wrong guess
/// only costs time. All members are collective.
class KrylovProducts {
 public:
  using Columns = std::vector<const double*>;

  KrylovProducts(Offset size, MPI_Comm comm) : size_(size), comm_(comm) {}

  /// A new solve begins, or a vector has changed by other means than `update`.
  void forget();
  /// An operator has just written `x`, which will likely be orthogonalised next.
  void expect(const double* x);

  double between(const double* a, const double* b);
  void with_basis(const Columns& basis, const double* x, double* products);
  /// See `add_columns`.
  void update(const Columns& columns, const double* factors, double keep, double* y);

 private:
  [[nodiscard]] std::vector<double> compute(const Columns& columns, const double* x) const;
  void sum_over_ranks(std::vector<double>& values) const;

  Offset size_;
  MPI_Comm comm_;
  /// The last basis and the vector that was added to it.
  Columns next_basis_;
  const double* expected_ = nullptr;
  /// The products of `known_` with `known_columns_`, the last of which is itself.
  const double* known_ = nullptr;
  Columns known_columns_;
  std::vector<double> known_products_;
};

}  // namespace bowshock
