#pragma once

#include <optional>

#include "kernels/jacobian/factors.hpp"
#include "solvers/linear/block_assembly.hpp"
#include "solvers/linear/overlap.hpp"

namespace bowshock {

/// Block Jacobi, line solves or block ILU, according to the couplings that it keeps.
class BlockFactorization final : public ApproximateInverse {
 public:
  /// `compact` stores the factors in 16 bits, and drops weak couplings. With `Couplings::all` the
  /// ranks overlap, and then every member is collective.
  BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                     Factorization method);

  void update(const Linearization& state) override;
  void update_sharing(const Linearization& state, const BlockSource& blocks) override;
  [[nodiscard]] EliminationOrder order() const override { return order_; }
  void apply(const double* right_side, double* solution) override;
  void improve(const double* remainder, const Field& guess, double* solution) override;
  /// As in BlockFactors.
  [[nodiscard]] const DeviceArray<int>& widths() const { return widths_; }

 private:
  [[nodiscard]] const EliminationOrder& full_order() const {
    return overlap_ ? overlap_->order() : order_;
  }
  [[nodiscard]] Grid full_grid() const { return overlap_ ? overlap_->grid() : grid_; }
  void factorize(BlockBatch batch);
  void solve(const double* right_side, const double* guess, double* solution);

  const Grid& grid_;
  Factorization method_;
  EliminationOrder order_;
  std::optional<Overlap> overlap_;
  CouplingPattern pattern_;
  BlockAssembly assembly_;
  DeviceArray<int> group_starts_;
  ColumnArrays columns_;
  DeviceArray<int> widths_;
  DeviceArray<SweepColumns> sweep_columns_;
  DeviceArray<int> pivots_;
  BlockFactors factors_;
  DeviceArray<float> work_;
  DeviceArray<unsigned> counters_;
  unsigned solves_ = 0;
  const double* state_ = nullptr;
};

}  // namespace bowshock
