#pragma once

#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/linear/preconditioner.hpp"

namespace bowshock {

/// Assembles a rank's blocks a batch at a time, through one buffer.
class BlockAssembly {
 public:
  /// It makes `buffer` large enough. Assemblies that never run at once may share one.
  BlockAssembly(const DeviceGrid& space, Couplings couplings, const EliminationOrder& order,
                BatchBuffer buffer);

  /// Hands each batch to `use`, in that order.
  void run(const Linearization& state, const BlockUse& use) const;

  /// What the buffer takes at most, if all the matrices together have so many bytes.
  static double buffer_bytes(double matrix_bytes);

 private:
  const Grid& grid_;
  CouplingPattern pattern_;
  std::vector<BlockBatch> batches_;
  BatchBuffer buffer_;
};

}  // namespace bowshock
