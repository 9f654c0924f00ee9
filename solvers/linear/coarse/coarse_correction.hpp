#pragma once

#include "solvers/linear/block_assembly.hpp"
#include "solvers/linear/coarse/coarse_solver.hpp"
#include "solvers/linear/coarse/coarse_space.hpp"
#include "solvers/linear/coarse/patch_links.hpp"

namespace bowshock {

/// Two levels: first the Jacobian's projection onto linear functions on patches of elements,
/// which is solved directly; then a smoother on what is left. All its members
/// are collective.
class CoarseCorrection final : public ApproximateInverse {
 public:
  /// `compact` keeps the Jacobian's response to those functions in 16 bits.
  CoarseCorrection(const DeviceGrid& fine, ApproximateInverse& smoother, bool compact);

  void update(const Linearization& state) override;
  void apply(const double* right_side, double* solution) override;

 private:
  std::vector<BlockPlace> lay_out_blocks();
  void lay_out_unknowns();

  const DeviceGrid& fine_;
  ApproximateInverse& smoother_;
  Aggregates aggregates_;
  CoarseSpace space_;
  /// Unknowns of a patch.
  int size_;
  PatchLinks links_;
  BlockAssembly assembly_;
  const double* state_ = nullptr;

  DeviceArray<float> link_blocks_;
  SumTable block_terms_;
  DeviceArray<float> patch_blocks_;
  CoarseSolver solver_;
  bool is_regular_ = false;

  Field moments_;
  SumTable moment_terms_;
  Field correction_;
  Field remainder_;
};

/// What one needs on this rank, in bytes.
double coarse_correction_bytes(const PosedProblem& problem, const Shape& shape, bool compact);

}  // namespace bowshock
