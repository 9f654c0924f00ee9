#include "kernels/jacobian/chains/chains.hpp"
#include "kernels/jacobian/stored_columns.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::solve_kernels {
namespace {

/// Forward and back substitution along one chain.
template <int Dim, int Variables, int N, class Stored>
struct SolveKernel {
  static constexpr int lanes = DefaultMapping::lanes;

  Grid grid;
  BlockFactors factors;
  StoredColumns<Stored> inverses;
  StoredColumns<Stored> couplings;
  BlockSolve solve;

  /// One element's solution, what is left of its right side, and one side's traces and products.
  static constexpr int scratch_floats(const Shape& shape) {
    const BlockShape blocks(shape);
    return 2 * padded(blocks.size) + blocks.rank + chunk_size +
           shape.face_points() * padded(Pencil::rows(shape));
  }

  [[nodiscard]] BOWSHOCK_INLINE Offset field_start(int element) const {
    return tiled_place(lanes, solve.place(element), inverses.rows);
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int chain, double* scratch) const {
    with_sizes<Dim, Variables, N>(*this).sweep(team, chain, scratch);
  }

  BOWSHOCK_INLINE void sweep(const Team& team, int chain, double* scratch) const {
    const int size = inverses.rows;
    const int points = grid.shape.points();
    auto* sum = reinterpret_cast<float*>(scratch);
    float* remainder = sum + padded(size);
    const int first = factors.group_starts[chain];
    const int last = factors.group_starts[chain + 1];
    constexpr int ahead = 2;
    const auto clear = [&](float* values) {
      for_chunks(team, size, [&](int i) { store_chunk(values + i, Chunk{}); });
    };

    for (int turn = first; turn < last; ++turn) {
      const int element = factors.order[turn];
      if (turn + ahead < last) prepare(factors.order[turn + ahead], true);
      const double* from = solve.input(element) + field_start(element);
      for (int p = 0; p < points; ++p) {
        for (int v = 0; v < Variables; ++v)
          remainder[p * Variables + v] = static_cast<float>(from[(v * points + p) * lanes]);
      }
      clear(sum);
      subtract_couplings(team, element, true, remainder);
      add_inverse(team, element, true, remainder, sum);
    }

    for (int turn = last - 1; turn >= first; --turn) {
      const int element = factors.order[turn];
      if (turn - ahead >= first) prepare(factors.order[turn - ahead], false);
      copy_columns(team, size, 1, solve.work + Offset{element} * size, size, sum, padded(size));
      clear(remainder);
      if (subtract_couplings(team, element, false, remainder))
        add_inverse(team, element, false, remainder, sum);
      if (solve.is_copy(element)) continue;
      double* to = solve.solution + field_start(element);
      for (int p = 0; p < points; ++p) {
        for (int v = 0; v < Variables; ++v) to[(v * points + p) * lanes] = sum[p * Variables + v];
      }
    }
  }

  /// Starts what a sweep will soon read of an element on its way, but for the inverse's entries.
  BOWSHOCK_INLINE void prepare(int element, bool forward) const {
    inverses.ask_for_scales(factors.inverse_start(element), inverses.rows);
    ask_for(solve.work + Offset{element} * inverses.rows, inverses.rows);
    for_couplings(element, forward, [&](int /*side*/, Offset first, int width) {
      ask_for(couplings.column(first), width * couplings.rows);
      couplings.ask_for_scales(first, width);
    });
  }

  /// Calls visit(side, first column, width) for those to the neighbours that a sweep has passed.
  template <class Visit>
  BOWSHOCK_INLINE void for_couplings(int element, bool forward, const Visit& visit) const {
    const int rank = BlockShape(grid.shape).rank;
    Offset first = factors.coupling_start(grid.shape, element, 0);
    for (int side = 0; side < grid.shape.sides(); ++side) {
      const int width = factors.width(grid.shape, element, side);
      if (factors.pattern.follows(element, side) == forward && width > 0) visit(side, first, width);
      if (factors.pattern.has(element, side)) first += rank;
    }
  }

  /// It saves the sum for the neighbours.
  BOWSHOCK_INLINE void add_inverse(const Team& team, int element, bool forward, float* remainder,
                                   float* sum) const {
    const int size = inverses.rows;
    // Backwards only the elements come in falling order, and not the columns of one.
    const int bytes = size * size * int{sizeof(Stored)};
    inverses.add_times(team, factors.inverse_start(element), size, remainder, sum,
                       forward ? page_bytes : -bytes * (1 + page_bytes / bytes));
    memcpy(solve.work + Offset{element} * size, sum, size * sizeof(float));
  }

  /// Takes the share of the neighbours that this sweep has passed, and says if there were any.
  BOWSHOCK_INLINE bool subtract_couplings(const Team& team, int element, bool forward,
                                          float* remainder) const {
    const int size = inverses.rows;
    float* traces = remainder + padded(size);
    bool has_any = false;
    for_couplings(element, forward, [&](int side, Offset first, int width) {
      const SideRecord& record = grid.side(element, side);
      SideLines<Variables>(grid, record.neighbor_side, width)
          .extract(solve.work + Offset{record.neighbor} * size, -1.0F, traces);
      couplings.rescale(team, first, width, traces);
      add_pencils({grid, side, width}, record.orientation, couplings.column(first), traces,
                  remainder);
      has_any = true;
    });
    return has_any;
  }

  BOWSHOCK_INLINE void add_pencils(const SideLines<Variables>& lines, int turn,
                                   const Stored* columns, float* traces, float* remainder) const {
    const int rows = couplings.rows;
    float* products = traces + BlockShape(grid.shape).rank + chunk_size;
    for (int f = 0; f < lines.face_points; ++f) {
      const int values = neighbor_face_point(f, turn, lines.n) * Variables;
      for (int i = 0; i < rows; i += chunk_size) {
        const auto product = [&](int first) {
          return dot(tabulate<Variables>([&](int v) { return traces[first + v]; }),
                     tabulate<Variables>(
                         [&](int v) { return load_chunk(columns + (first + v) * rows + i); }));
        };
        Chunk sum = product(values);
        if (lines.with_slopes) sum += product(values + lines.face_points * Variables);
        store_chunk(products + f * padded(rows) + i, sum);
      }
    }
    for (int f = 0; f < lines.face_points; ++f, products += padded(rows)) {
      float* to = remainder + lines.first_point(f) * Variables;
      for (int k = 0; k < lines.n; ++k)
        add_floats<Variables>(to + k * lines.stride * Variables, 1.0F, products + k * Variables);
    }
  }
};

void launch(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    using Equations = decltype(equations);
    with_storage(factors.inverses, [&](auto inverses) {
      using Stored = typename decltype(inverses)::Entry;
      with_known_length<Equations, Stored>(grid.shape.n, [&](auto n) {
        using Kernel = SolveKernel<Equations::dim, Equations::variables, n(), Stored>;
        launch_teams("bowshock::blocks::solve", {0, factors.groups},
                     Kernel::scratch_floats(grid.shape) / 2 + 1, 1,
                     Kernel{grid, factors, inverses, {factors.couplings}, solve});
      });
    });
  });
}

[[maybe_unused]] const bool is_added = solve_chains.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::solve_kernels
