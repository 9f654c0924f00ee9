#include "solvers/linear/coupling_pattern.hpp"

#include <cstdlib>

#include "core/collective.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

std::vector<int> coupling_masks(const PosedProblem& problem, Couplings couplings) {
  const MeshPart& part = problem.part;
  const int rank = rank_of(problem.comm);
  std::vector<int> masks(part.mesh.element_count(), 0);
  for (std::size_t line = 0; line + 1 < part.line_offsets.size(); ++line) {
    const int first = part.line_offsets[line];
    const int last = part.line_offsets[line + 1];
    for (int element = first; element < last; ++element) {
      for (int side = 0; side < part.mesh.sides_per_element(); ++side) {
        const SideLink& link = part.link(element, side);
        const bool is_ours = link.rank == rank && link.element != element;
        const bool in_line = is_ours && std::abs(link.element - element) == 1 &&
                             link.element >= first && link.element < last;
        if ((couplings == Couplings::along_lines && in_line) ||
            (couplings == Couplings::within_rank && is_ours) ||
            (couplings == Couplings::all && !link.is_boundary())) {
          masks[element] |= 1 << side;
        }
      }
    }
  }
  return masks;
}

CouplingPattern::CouplingPattern(const DeviceGrid& space, Couplings couplings)
    : masks_(coupling_masks(space.problem, couplings)) {
  const Shape& shape = space.grid.shape;
  for (int element = 0; element < shape.elements; ++element) {
    first_columns_.push_back(first_columns_.back() +
                             on_host().coupling_column(BlockShape(shape), element, shape.sides()));
  }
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
  assemble_blocks(grid, state, {pattern.on_device(), 0, grid.shape.elements, buffer.data()});
  return to_host(buffer);
}

}  // namespace bowshock
