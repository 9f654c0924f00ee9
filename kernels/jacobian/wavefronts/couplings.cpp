#include "kernels/jacobian/wavefronts/couplings.hpp"

#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/jacobian/wavefronts/traces.hpp"
#include "kernels/jacobian/weak_couplings.hpp"

namespace bowshock {
namespace {

struct CouplingStep {
  Grid grid;
  BlockFactors factors;
  BlockBatch batch;

  /// The column of the values that a neighbour has at our `face_point`. The slopes' comes
  /// `values()` later.
  [[nodiscard]] BOWSHOCK_INLINE int column_at(const SideRecord& side, int face_point) const {
    return neighbor_face_point(face_point, side.orientation, grid.shape.n) * grid.shape.variables;
  }
  [[nodiscard]] BOWSHOCK_INLINE int values() const {
    return grid.shape.face_points() * grid.shape.variables;
  }
};

struct DropStep : CouplingStep {
  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const auto task = static_cast<int>(index);
    WeakCouplings(grid, factors, batch, batch.elements[task / grid.shape.dim])
        .drop(task % grid.shape.dim);
  }
};

/// A thread takes one column.
template <class Stored>
struct PencilStep : CouplingStep {
  StoredColumns<Stored> couplings;

  BOWSHOCK_KERNEL void operator()(Offset index) const {
    const Shape& shape = grid.shape;
    const BlockShape blocks(shape);
    const int element = batch.elements[static_cast<int>(index / blocks.rank / shape.sides())];
    const auto side = static_cast<int>(index / blocks.rank % shape.sides());
    const auto ours = static_cast<int>(index % blocks.rank);
    if (ours >= factors.width(shape, element, side)) return;
    const int face_point = ours % values() / shape.variables;
    const int column =
        ours + column_at(grid.side(element, side), face_point) - face_point * shape.variables;
    const float* from = batch.coupling_of(blocks, element, side) + Offset{column} * blocks.size;
    const Pencil pencil(shape, side, face_point);
    couplings.set_to(factors.coupling_start(shape, element, side) + column,
                     [&](int row) { return from[pencil.unknown(row)]; });
  }
};

/// A team takes the columns of one pencil along `direction`, and so the sides at both its ends.
template <class Stored>
struct EchoStep : CouplingStep {
  StoredColumns<Stored> inverses;
  StoredColumns<Stored> couplings;
  Tiles elements;
  int direction;

  /// Scratch holds a neighbour's coupling at our face point, the traces of its inverse's columns
  /// there, and their product.
  [[nodiscard]] constexpr Offset scratch_doubles() const {
    const int rank = BlockShape(grid.shape).rank;
    const int inputs = 2 * grid.shape.variables;
    return (inputs * couplings.rows + rank * (couplings.rows + inputs)) / 2 + 1;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int task, double* scratch) const {
    const Shape& shape = grid.shape;
    const int element = elements[task / shape.face_points()];
    BOWSHOCK_KEEP_ROLLED
    for (int side = 2 * direction; side < 2 * direction + 2; ++side) {
      if (!factors.pattern.follows(element, side)) continue;
      const SideRecord& record = grid.side(element, side);
      const int depth = factors.width(shape, element, side);
      const int heeded = factors.width(shape, record.neighbor, record.neighbor_side);
      if (depth == 0 || heeded == 0) continue;
      const Echo echo{record, task % shape.face_points(), depth, heeded / shape.face_points()};
      subtract(team, echo, element, side, reflect(team, echo, reinterpret_cast<float*>(scratch)));
      team.team_barrier();
    }
  }

  /// How the first `depth` traces of an eliminated neighbour answer our `inputs` at one face point.
  struct Echo {
    SideRecord side;
    int face_point;
    int depth;
    int inputs;
  };

  /// Returns the echo, as (input, trace).
  BOWSHOCK_INLINE const float* reflect(const Team& team, const Echo& echo, float* entries) const {
    const Shape& shape = grid.shape;
    const int rows = couplings.rows;
    const int their_side = echo.side.neighbor_side;
    const Pencil pencil(shape, their_side, column_at(echo.side, echo.face_point) / shape.variables);
    const Offset inverse = factors.inverse_start(echo.side.neighbor);
    const Offset coupling = factors.coupling_start(shape, echo.side.neighbor, their_side) +
                            echo.face_point * shape.variables;
    float* traces = entries + echo.inputs * rows;
    float* response = traces + rows * echo.depth;
    for_range(team, echo.inputs * rows, [&](int i) {
      const int input = i / rows;
      const Offset column = coupling + input / shape.variables * values() + input % shape.variables;
      entries[i] = couplings.scale(column) * inverses.scale(inverse + pencil.unknown(i % rows)) *
                   static_cast<float>(couplings.column(column)[i % rows]);
    });
    for_range(team, rows * echo.depth, [&](int i) {
      const Stored* column = inverses.column(inverse + pencil.unknown(i / echo.depth));
      traces[i] = TraceRow(grid, their_side, i % echo.depth).times([&](int unknown) {
        return static_cast<float>(column[unknown]);
      });
    });
    team.team_barrier();
    for_range(team, echo.inputs * echo.depth, [&](int i) {
      const float* weights = entries + i / echo.depth * rows;
      float sum = 0.0F;
      for (int row = 0; row < rows; ++row)
        sum += weights[row] * traces[row * echo.depth + i % echo.depth];
      response[i] = sum;
    });
    team.team_barrier();
    return response;
  }

  /// A thread takes one row of one variable's columns.
  BOWSHOCK_INLINE void subtract(const Team& team, const Echo& echo, int element, int side,
                                const float* response) const {
    const Shape& shape = grid.shape;
    const BlockShape blocks(shape);
    const int variables = shape.variables;
    const Pencil pencil(shape, side, echo.face_point);
    const float* coupling = batch.coupling_of(blocks, element, side);
    const bool heeds_slopes = echo.inputs > variables;
    for_range(team, variables * blocks.size, [&](int i) {
      const int row = i % blocks.size;
      const int variable = i / blocks.size;
      const float* to_value = response + variable * echo.depth;
      const float* to_slope = heeds_slopes ? to_value + variables * echo.depth : to_value;
      float by_value = 0.0F;
      float by_slope = 0.0F;
      for (int first = column_at(echo.side, face_point_beside(shape, side, row / variables));
           first < echo.depth; first += values()) {
        for (int trace = first; trace < first + variables; ++trace) {
          const float entry = coupling[trace * blocks.size + row];
          by_value += entry * to_value[trace];
          by_slope += entry * to_slope[trace];
        }
      }
      if (!heeds_slopes) by_slope = 0.0F;
      float* to =
          batch.matrices_of(blocks, element) + (pencil.first + variable) * blocks.size + row;
      for (int k = 0; k < shape.n; ++k, to += pencil.step * blocks.size) {
        *to -= static_cast<float>(grid.line->trace[end_of(side)][k]) * by_value +
               static_cast<float>(grid.line->trace_slope[end_of(side)][k]) * by_slope;
      }
    });
  }
};

}  // namespace

void store_couplings(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch) {
  const CouplingStep step{grid, factors, batch};
  const Offset count = batch.elements.count;
  launch_each("bowshock::blocks::drop", count * grid.shape.dim, DropStep{step});
  if (factors.most_couplings == 0) return;
  with_storage(factors.couplings, [&](auto couplings) {
    launch_each("bowshock::blocks::pencils",
                count * grid.shape.sides() * BlockShape(grid.shape).rank,
                PencilStep<typename decltype(couplings)::Entry>{step, couplings});
  });
}

void subtract_echoes(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                     const Tiles& wavefront) {
  for (int direction = 0; direction < grid.shape.dim && factors.most_couplings > 0; ++direction) {
    with_storage(factors.inverses, [&](auto inverses) {
      const EchoStep<typename decltype(inverses)::Entry> step{
          {grid, factors, batch}, inverses, {factors.couplings}, wavefront, direction};
      launch_lean_teams_if_fit(
          "bowshock::blocks::complement", {0, wavefront.count * grid.shape.face_points()},
          step.scratch_doubles(), std::min(2 * inverses.rows, widest_team), step);
    });
  }
}

}  // namespace bowshock
