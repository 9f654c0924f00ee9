#pragma once

#include "solvers/linear/block_assembly.hpp"

namespace bowshock {

/// Block Jacobi, line solves or block ILU, according to the couplings that it keeps.
class BlockFactorization final : public ApproximateInverse {
 public:
  /// `compact` stores the factors in 16 bits.
  BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                     Factorization method);

  void update(const Linearization& state) override;
  void update_sharing(const Linearization& state, const BlockSource& blocks) override;
  void apply(const double* right_side, double* solution) override;

  [[nodiscard]] const CouplingPattern& pattern() const { return pattern_; }

 private:
  const Grid& grid_;
  Factorization method_;
  CouplingPattern pattern_;
  std::vector<int> chain_offsets_;
  BlockAssembly assembly_;
  DeviceArray<int> device_chain_offsets_;
  DeviceArray<float> values_;
  DeviceArray<short> compact_values_;
  DeviceArray<float> column_scales_;
  DeviceArray<float> work_;
  BlockFactors factors_;
  const double* state_ = nullptr;
};

}  // namespace bowshock
