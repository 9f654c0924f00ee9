#include "kernels/jacobian/chain_rule.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::assemble_kernels {
namespace {

/// A CPU's thread takes a whole element, whose matrices stay in its cache.
template <class Equations>
struct AssemblyKernel : ChainRule<Equations> {
  using Base = ChainRule<Equations>;
  using Base::dim;
  using Base::equations;
  using Base::grid;
  using Base::small_size;
  using Base::variables;
  using typename Base::Change;
  using typename Base::Columns;
  using typename Base::Jacobians;
  using typename Base::Small;

  static constexpr Offset matrix_doubles(const BlockShape& shape) {
    return Offset{padded(shape.size)} * (shape.size + shape.rank) / 2 + 1;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int element, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int height = padded(shape.size);
    auto* block = reinterpret_cast<float*>(scratch);
    float* coupling = block + Offset{height} * shape.size;
    const BlockBatch& batch = this->batch;
    const BlockPattern& pattern = batch.pattern;
    float* result = batch.matrices_of(shape, element);
    const Jacobians jacobians(grid, equations, this->state, element,
                              scratch + matrix_doubles(shape));

    clear(team, block, height * shape.size);
    jacobians.differentiate_volume(team);
    for_range(team, grid.shape.points(), [&](int point) {
      const Columns columns{block + Offset{point} * variables * height};
      this->add_volume(jacobians, element, point, columns);
      if (grid.damped_count > 0) this->add_local_damping(element, point, columns);
    });
    if constexpr (Equations::is_gas) change_variables(team, jacobians, block);

    for (int side = 0; side < 2 * dim; ++side) {
      const bool coupled = pattern.has(element, side);
      jacobians.differentiate_side(team, side, coupled);
      fill_coupling(team, jacobians, element, side, 0, coupling);
      SideLines<variables>(grid, side).add_expanded(team, shape.size, coupling, block);
      if (!coupled) continue;
      fill_coupling(team, jacobians, element, side, 1, coupling);
      write_out(shape.rank, coupling,
                result + Offset{pattern.coupling_column(shape, element, side)} * shape.size);
    }
    write_out(shape.size, block, result);
  }

  /// From Columns to a column-major matrix.
  BOWSHOCK_INLINE void write_out(int columns, const float* from, float* to) const {
    const int points = grid.shape.points();
    const int height = padded(points * variables);
    for (int j = 0; j < columns; ++j) {
      const float* source = from + (j / variables * height + j % variables) * variables;
      for (int p = 0; p < points; ++p, source += small_size, to += variables)
        memcpy(to, source, variables * sizeof(float));
    }
  }

  static BOWSHOCK_INLINE void clear(const Team& team, float* entries, int count) {
    for_chunks(team, count, [&](int i) { store_chunk(entries + i, Chunk{}); });
  }

  /// From derivatives by the conserved variables to derivatives by those that traces carry.
  BOWSHOCK_INLINE void change_variables(const Team& team, const Jacobians& jacobians,
                                        float* block) const {
    const int points = grid.shape.points();
    const int height = padded(points * variables);
    for_range(team, points, [&](int point) {
      const Columns columns{block + Offset{point} * variables * height};
      const auto gas = equations.state(jacobians.values(point));
      const Change change([](int /*v*/) { return 1.0F; },
                          [&](int v) { return this->energy_gain(gas, v); });
      for (int row = 0; row < points; ++row) {
        float* small = &columns.at(row, 0, 0);
        const auto changed = change(small);
        memcpy(small, changed.entries, sizeof(Small));
      }
    });
  }

  /// The derivative of the residual by the traces on one side: ours (`owner` 0) or the neighbour's.
  BOWSHOCK_STAGE void fill_coupling(const Team& team, const Jacobians& jacobians, int element,
                                    int side, int owner, float* coupling) const {
    const BlockShape shape(grid.shape);
    const int height = padded(shape.size);
    const SideRecord& record = grid.side(element, side);
    const SideLines<variables> lines(grid, side);
    const auto first_point = [&](int f) {
      return lines.first_point(jacobians.number_in(record, record.flank, f));
    };

    clear(team, coupling, height * shape.rank);
    for_range(team, lines.face_points, [&](int f) {
      float* values =
          coupling + jacobians.number_in(record, record.flank ^ owner, f) * variables * height;
      this->add_by_values(jacobians, record, side, owner, f, first_point, {values});
      this->add_by_slopes(jacobians, lines, owner, f, first_point(f),
                          {values + lines.face_points * variables * height});
    });
  }
};

Offset scratch_needed(const Grid& grid) {
  const Shape& shape = grid.shape;
  Offset doubles = 0;
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Kernel = AssemblyKernel<decltype(equations)>;
    doubles = Kernel::matrix_doubles(BlockShape(shape)) + Kernel::Jacobians::scratch_doubles(shape);
  });
  return doubles;
}

void launch(const Grid& grid, const Linearization& state, const BlockBatch& batch) {
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    launch_teams("bowshock::blocks::assemble", batch.elements, scratch_needed(grid), 1,
                 AssemblyKernel<decltype(equations)>{{grid, equations, state, batch}});
  });
}

[[maybe_unused]] const bool is_added =
    assembly_scratch_doubles.add(this_model::model, scratch_needed) &&
    assemble_blocks.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::assemble_kernels
