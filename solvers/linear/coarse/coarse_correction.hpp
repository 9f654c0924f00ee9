#pragma once

#include "core/sparse/block_lu.hpp"
#include "kernels/indexed.hpp"
#include "solvers/linear/block_assembly.hpp"
#include "solvers/linear/coarse/coarse_space.hpp"
#include "solvers/space/discretization.hpp"

namespace bowshock {

/// Two levels: first the Jacobian's projection onto linear functions on a few hundred patches,
/// which every rank solves directly on its host; then a smoother on what is left. All its members
/// are collective.
class CoarseCorrection final : public ApproximateInverse {
 public:
  CoarseCorrection(Discretization& fine, ApproximateInverse& smoother);

  void update(const Linearization& state) override;
  void apply(const double* right_side, double* solution) override;

 private:
  /// Where each rank's share of an array lies, for MPI_Allgatherv.
  struct Shares {
    std::vector<int> counts;
    std::vector<int> starts{0};

    Shares() = default;
    Shares(Offset own, MPI_Comm comm);
    template <class T>
    void gather(const std::vector<T>& own, std::vector<T>& all, MPI_Comm comm) const;
  };

  std::vector<BlockPlace> lay_out_blocks();
  void lay_out_unknowns();
  void solve_coarse();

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
  std::vector<float> own_blocks_;
  std::vector<float> all_blocks_;
  Shares block_shares_;
  BlockLu solver_;
  bool is_regular_ = false;

  Field moments_;
  SumTable moment_terms_;
  Field patch_values_;
  std::vector<double> own_values_;
  std::vector<double> all_values_;
  Shares value_shares_;
  Field correction_;
  Field remainder_;
};

/// What one needs on this rank, in bytes.
double coarse_correction_bytes(const PosedProblem& problem, const Shape& shape);

}  // namespace bowshock
