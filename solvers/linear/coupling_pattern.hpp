#pragma once

#include <vector>

#include "kernels/jacobian/blocks.hpp"
#include "solvers/linear/elimination_order.hpp"

namespace bowshock {

/// Owns a BlockPattern.
class CouplingPattern {
 public:
  CouplingPattern(const DeviceGrid& space, Couplings couplings, const EliminationOrder& order = {});
  /// Only the elements of `turns` get columns, in that order.
  CouplingPattern(const CouplingGraph& graph, const std::vector<int>& turns);

  [[nodiscard]] BlockPattern on_device() const {
    return {device_masks_.data(), device_columns_.data()};
  }
  [[nodiscard]] BlockPattern on_host() const { return {masks_.data(), first_columns_.data()}; }
  [[nodiscard]] Offset columns() const { return columns_; }
  [[nodiscard]] int most_couplings() const { return most_couplings_; }
  /// The elements by turn, on the device.
  [[nodiscard]] const int* order() const { return device_order_.data(); }

 private:
  std::vector<int> masks_;
  std::vector<Offset> first_columns_;
  Offset columns_ = 0;
  int most_couplings_ = 0;
  DeviceArray<int> device_order_;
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
