#pragma once

#include <vector>

#include "kernels/jacobian/blocks.hpp"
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

/// Owns a BlockPattern.
class CouplingPattern {
 public:
  CouplingPattern(const DeviceGrid& space, Couplings couplings);

  [[nodiscard]] BlockPattern on_device() const {
    return {device_masks_.data(), device_columns_.data()};
  }
  [[nodiscard]] BlockPattern on_host() const { return {masks_.data(), first_columns_.data()}; }
  [[nodiscard]] Offset columns(int first, int last) const {
    return first_columns_[last] - first_columns_[first];
  }

 private:
  std::vector<int> masks_;
  std::vector<Offset> first_columns_{0};
  DeviceArray<int> device_masks_;
  DeviceArray<Offset> device_columns_;
};

/// The square block, column-major, that a coupling to the side `their_side` of a neighbour stands
/// for.
std::vector<double> expand_coupling(const DeviceGrid& space, const float* coupling, int their_side);

/// Assembles all of this rank's matrices at once, and copies them to the host.
std::vector<float> assemble_on_host(const Grid& grid, const Linearization& state,
                                    const CouplingPattern& pattern,
                                    const DeviceArray<float>& buffer);

}  // namespace bowshock
