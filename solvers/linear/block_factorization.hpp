#pragma once

#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/linear/preconditioner.hpp"

namespace bowshock {

/// Block Jacobi, line solves or block ILU, according to the couplings that it keeps.
class BlockFactorization final : public ApproximateInverse {
 public:
  /// `compact` stores the factors in 16 bits.
  BlockFactorization(const DeviceGrid& space, Couplings couplings, bool compact,
                     Factorization method);

  void update(const Linearization& state) override;
  void apply(const double* right_side, double* solution) override;

  [[nodiscard]] const CouplingPattern& pattern() const { return pattern_; }

 private:
  const Grid& grid_;
  Factorization method_;
  CouplingPattern pattern_;
  std::vector<int> chain_offsets_;
  /// Elements are assembled and factorised a batch at a time, through one small buffer.
  std::vector<int> batch_offsets_;
  DeviceArray<int> device_chain_offsets_;
  DeviceArray<float> batch_;
  DeviceArray<float> values_;
  DeviceArray<short> compact_values_;
  DeviceArray<float> column_scales_;
  DeviceArray<float> work_;
  BlockFactors factors_;
  const double* state_ = nullptr;
};

}  // namespace bowshock
