#pragma once

#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/linear/preconditioner.hpp"

namespace bowshock {

/// Assembles a rank's blocks a batch at a time, through one small buffer.
class BlockAssembly {
 public:
  BlockAssembly(const DeviceGrid& space, Couplings couplings);

  /// Hands each batch to `use`, in the elements' order.
  void run(const Linearization& state, const BlockUse& use) const;

 private:
  const Grid& grid_;
  CouplingPattern pattern_;
  std::vector<int> batch_offsets_{0};
  DeviceArray<float> batch_;
};

}  // namespace bowshock
