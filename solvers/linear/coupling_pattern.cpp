#include "solvers/linear/coupling_pattern.hpp"

#include <algorithm>

#include "core/counting.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

CouplingPattern::CouplingPattern(const DeviceGrid& space, Couplings couplings,
                                 const EliminationOrder& order)
    : CouplingPattern(CouplingGraph::of(space, couplings), order.elements.empty()
                                                               ? counting(space.grid.shape.elements)
                                                               : order.elements) {}

CouplingPattern::CouplingPattern(const CouplingGraph& graph, const std::vector<int>& turns)
    : masks_(graph.masks), first_columns_(masks_.size(), -1) {
  const Shape& shape = graph.shape;
  for (const int element : turns) {
    most_couplings_ = std::max(most_couplings_, __builtin_popcount(masks_[element]));
    for (int side = 0; side < shape.sides(); ++side) {
      const int neighbor = graph.side(element, side).neighbor;
      if (on_host().has(element, side) && neighbor >= 0 && neighbor < shape.elements &&
          first_columns_[neighbor] >= 0)
        masks_[element] |= 1 << (BlockPattern::follows_shift + side);
    }
    first_columns_[element] = columns_;
    columns_ += on_host().coupling_column(BlockShape(shape), element, shape.sides());
  }
  device_order_ = to_device("bowshock::blocks::order", turns);
  device_masks_ = to_device("bowshock::blocks::masks", masks_);
  device_columns_ = to_device("bowshock::blocks::first_columns", first_columns_);
}

std::vector<double> expand_coupling(const DeviceGrid& space, const float* coupling,
                                    int their_side) {
  const Shape& shape = space.grid.shape;
  const BlockShape blocks(shape);
  const int stride = power(shape.n, direction_of(their_side));
  const int end = end_of(their_side);
  const Offset point_entries = Offset{shape.variables} * blocks.size;
  std::vector<double> block(Offset{blocks.size} * blocks.size);
  for (int trace = 0; trace < blocks.rank / shape.variables; ++trace) {
    const bool is_slope = trace >= shape.face_points();
    const int first = line_start(trace % shape.face_points(), stride, shape.n);
    for (int k = 0; k < shape.n; ++k) {
      const double weight = is_slope ? space.line.trace_slope[end][k] : space.line.trace[end][k];
      for (Offset i = 0; i < point_entries; ++i) {
        block[(first + k * stride) * point_entries + i] +=
            weight * coupling[trace * point_entries + i];
      }
    }
  }
  return block;
}

std::vector<float> assemble_on_host(const Grid& grid, const Linearization& state,
                                    const CouplingPattern& pattern,
                                    const DeviceArray<float>& buffer) {
  const Stopwatch watch(Phase::assembly);
  assemble_blocks(grid, state, {pattern.on_device(), {0, grid.shape.elements}, 0, buffer.data()});
  return to_host(buffer);
}

}  // namespace bowshock
