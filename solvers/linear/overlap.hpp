#pragma once

#include <array>
#include <vector>

#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/space/halo.hpp"

namespace bowshock {

/// Copies of the elements across a rank's halo, which its block ILU takes in so that the ranks'
/// subdomains overlap. Each rank keeps only its own share of a solution, as in Cai and Sarkis's
/// restricted additive Schwarz method.
///
/// Copies are numbered after the rank's own elements. Those that the whole mesh numbers before
/// their neighbour lead the elimination, and the others trail it.
class Overlap {
 public:
  /// `own_order` is that in which the rank's own blocks come. Collective.
  Overlap(const DeviceGrid& space, const EliminationOrder& own_order);

  /// The grid with the copies, as far as block kernels read it.
  [[nodiscard]] Grid grid() const;
  [[nodiscard]] const CouplingGraph& graph() const { return graph_; }
  [[nodiscard]] const EliminationOrder& order() const { return order_; }
  [[nodiscard]] int leading() const { return leading_; }

  /// Has the owners assemble the copies' blocks, and returns the leading and the trailing ones.
  /// Collective.
  std::array<BlockBatch, 2> fetch_blocks(const Linearization& state);
  /// The copies' values, as a field of their own. Collective.
  const double* fetch(const double* field);

  /// What it takes on this rank for each copy, beside the factors.
  static double bytes_per_copy(const Shape& shape);

 private:
  /// One element's matrices, on their way to or from `rank`.
  struct Parcel {
    int rank;
    Offset first;
    int count;
  };
  struct Layout;

  Overlap(const DeviceGrid& space, const EliminationOrder& own_order, const Layout& layout);
  void swap_blocks(const float* outgoing, float* incoming) const;

  const DeviceGrid& space_;
  int leading_;
  CouplingGraph graph_;
  EliminationOrder order_;
  DeviceArray<SideRecord> sides_;
  /// The columns of the elements that others copy, and of our copies, with all their couplings.
  CouplingPattern lent_;
  CouplingPattern borrowed_;
  int lent_count_;
  std::vector<Parcel> sent_;
  std::vector<Parcel> received_;
  DeviceArray<float> outgoing_;
  DeviceArray<float> incoming_;
  Halo halo_;
  Field values_;
};

}  // namespace bowshock
