#pragma once

#include "solvers/linear/block_assembly.hpp"
#include "solvers/linear/coarse/coarse_solver.hpp"
#include "solvers/linear/coarse/coarse_space.hpp"
#include "solvers/space/discretization.hpp"

namespace bowshock {

/// Two levels: first the Jacobian's projection onto linear functions on a few hundred patches,
/// which every rank solves directly; then a smoother on what is left. All its members
/// are collective.
class CoarseCorrection final : public ApproximateInverse {
 public:
  CoarseCorrection(Discretization& fine, ApproximateInverse& smoother);

  void update(const Linearization& state) override;
  void apply(const double* right_side, double* solution) override;

 private:
  std::vector<BlockPlace> lay_out_blocks();
  void lay_out_unknowns();

  Discretization& fine_;
  ApproximateInverse& smoother_;
  Aggregates aggregates_;
  CoarseSpace space_;
  /// Unknowns of a patch.
  int size_;
  BlockAssembly assembly_;
  Linearization state_;

  DeviceArray<float> element_blocks_;
  SumTable block_terms_;
  DeviceArray<float> patch_blocks_;
  CoarseSolver solver_;
  bool is_regular_ = false;

  Field moments_;
  SumTable moment_terms_;
  Field correction_;
  Field product_;
};

/// What one needs on this rank, in bytes.
double coarse_correction_bytes(const PosedProblem& problem, const Shape& shape);

}  // namespace bowshock
