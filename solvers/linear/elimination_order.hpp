#pragma once

#include <vector>

#include "solvers/space/device_grid.hpp"

namespace bowshock {

enum class Couplings {
  none,
  along_lines,
  /// Between different elements of this rank.
  within_rank,
  /// On every side that is no boundary.
  all,
};

constexpr Couplings couplings_of(Preconditioner preconditioner) {
  return preconditioner == Preconditioner::block_jacobi ? Couplings::none
         : preconditioner == Preconditioner::line       ? Couplings::along_lines
                                                        : Couplings::within_rank;
}

/// The sides on which each element has a coupling, as in BlockPattern.
std::vector<int> coupling_masks(const PosedProblem& problem, Couplings couplings);

/// Elements, their neighbours, and the sides on which they are coupled.
struct CouplingGraph {
  Shape shape;
  /// As in Grid.
  std::vector<SideRecord> sides;
  std::vector<int> masks;

  static CouplingGraph of(const DeviceGrid& space, Couplings couplings) {
    return {space.grid.shape, space.sides(), coupling_masks(space.problem, couplings)};
  }

  [[nodiscard]] const SideRecord& side(int element, int side) const {
    return sides[Offset{element} * shape.sides() + side];
  }
  [[nodiscard]] bool has(int element, int side) const {
    return ((masks[element] >> side) & 1) != 0;
  }
};

/// The order in which a block factorisation takes a rank's elements, cut into groups. On a CPU
/// those are chains, which no coupling joins. On a GPU they are wavefronts, which no coupling
/// lies within.
struct EliminationOrder {
  /// Empty for the elements' own order.
  std::vector<int> elements;
  /// Group g has the turns from `group_starts[g]` up to the next group's.
  std::vector<int> group_starts;

  EliminationOrder() = default;
  EliminationOrder(const DeviceGrid& space, Couplings couplings);

  [[nodiscard]] int operator[](int turn) const { return elements.empty() ? turn : elements[turn]; }
};

}  // namespace bowshock
