#pragma once

#include <optional>

#include "core/sparse/elimination.hpp"
#include "kernels/jacobian/coarse.hpp"
#include "solvers/linear/coarse/aggregates.hpp"

namespace bowshock {

/// Owns ModeResponses.
class PatchLinks {
 public:
  /// `size` is the number of a patch's unknowns, and `compact` keeps the responses in 16 bits.
  PatchLinks(const DeviceGrid& space, const Aggregates& aggregates, int size, bool compact);

  /// For each link, the patch of its element and the one that it leads to.
  [[nodiscard]] const std::vector<BlockPlace>& places() const { return places_; }
  [[nodiscard]] ModeResponses responses() const {
    return {first_links_.data(), side_links_.data(), first_unknowns_.data(), columns_->store()};
  }

 private:
  std::vector<BlockPlace> places_;
  DeviceArray<int> first_links_;
  DeviceArray<int> side_links_;
  DeviceArray<int> first_unknowns_;
  std::optional<ColumnArrays> columns_;
};

}  // namespace bowshock
