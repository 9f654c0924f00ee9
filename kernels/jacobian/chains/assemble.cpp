#include "core/discrete/local_damping.hpp"
#include "kernels/jacobian/point_jacobians.hpp"
#include "kernels/jacobian/trace_change.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::assemble_kernels {
namespace {

/// The chain rule from pointwise Jacobians through the 1D operators. A thread owns the columns of
/// one point, and visits only the rows that lines through that point reach. On a GPU it owns just
/// one entry of each small matrix there, so that a warp's sums lie side by side.
template <class Equations>
struct AssemblyKernel {
  using Jacobians = PointJacobians<Equations>;
  using Small = typename Jacobians::Small;
  static constexpr int dim = Equations::dim;
  static constexpr int variables = Equations::variables;

  Grid grid;
  Equations equations;
  Linearization state;
  BlockBatch batch;

  static constexpr int small_size = variables * variables;
  static constexpr int shares = maps_lanes_to_threads ? small_size : 1;
  using Share = Vector<float, small_size / shares>;
  static constexpr int energy = [] {
    if constexpr (Equations::is_gas) return Equations::energy;
    return 0;
  }();
  using Change = TraceChange<variables, energy>;

  /// A thread's share of the columns of one point or face point. In scratch they lie as a small
  /// matrix for each row point, which adds up in whole registers.
  struct Columns {
    float* entries;
    int share = 0;

    [[nodiscard]] BOWSHOCK_INLINE float& at(int row_point, int row, int column) const {
      return entries[(row_point * variables + column) * variables + row];
    }
    [[nodiscard]] BOWSHOCK_INLINE bool owns_diagonal(int variable) const {
      return shares == 1 || share == variable * (variables + 1);
    }
    [[nodiscard]] BOWSHOCK_INLINE decltype(auto) share_of(const Small& small) const {
      if constexpr (shares == 1) {
        return small;
      } else {
        return Share{small[share]};
      }
    }
    [[nodiscard]] BOWSHOCK_INLINE Share share_of_product(const Small& a, const Small& b) const {
      constexpr int span = shares == 1 ? variables : 1;
      Share result{};
      for (int j = 0; j < span; ++j) {
        for (int k = 0; k < variables; ++k) {
          for (int i = 0; i < span; ++i) {
            result[j * span + i] += a[k * variables + share % variables + i] *
                                    b[(share / variables + j) * variables + k];
          }
        }
      }
      return result;
    }
    template <class Values>
    BOWSHOCK_INLINE void add(int row_point, double factor, const Values& values) const {
      add_floats<small_size / shares>(&at(row_point, 0, 0) + share, static_cast<float>(factor),
                                      values.entries);
    }
  };

  /// Calls body(point, share).
  template <class Body>
  static BOWSHOCK_INLINE void for_shares(const Team& team, int points, const Body& body) {
    for_range(team, points * shares, [&](int i) { body(i / shares, i % shares); });
  }

  static constexpr Offset matrix_doubles(const BlockShape& shape) {
    return Offset{padded(shape.size)} * (shape.size + shape.rank) / 2 + 1;
  }

  BOWSHOCK_KERNEL void operator()(const Team& team, int element, double* scratch) const {
    const BlockShape shape(grid.shape);
    const int height = padded(shape.size);
    auto* block = reinterpret_cast<float*>(scratch);
    float* coupling = block + Offset{height} * shape.size;
    const BlockPattern& pattern = batch.pattern;
    float* result = batch.matrices_of(shape, element);
    const Jacobians jacobians(grid, equations, state, element, scratch + matrix_doubles(shape));

    clear(team, block, height * shape.size);
    jacobians.differentiate_volume(team);
    for_shares(team, grid.shape.points(), [&](int point, int share) {
      const Columns columns{block + Offset{point} * variables * height, share};
      add_volume(jacobians, element, point, columns);
      if (grid.damped_count > 0) add_local_damping(element, point, columns);
    });
    team.team_barrier();
    if constexpr (Equations::is_gas) change_variables(team, jacobians, block);

    for (int side = 0; side < 2 * dim; ++side) {
      const bool coupled = pattern.has(element, side);
      jacobians.differentiate_side(team, side, coupled);
      fill_coupling(team, jacobians, element, side, 0, coupling);
      SideLines<variables>(grid, side).add_expanded(team, shape.size, coupling, block);
      team.team_barrier();
      if (!coupled) continue;
      fill_coupling(team, jacobians, element, side, 1, coupling);
      write_out(team, shape.rank, coupling,
                result + Offset{pattern.coupling_column(shape, element, side)} * shape.size);
      team.team_barrier();
    }
    write_out(team, shape.size, block, result);
  }

  /// From Columns to a column-major matrix.
  BOWSHOCK_INLINE void write_out(const Team& team, int columns, const float* from,
                                 float* to) const {
    const int points = grid.shape.points();
    const int size = points * variables;
    const auto column = [&](int j) {
      return from + (j / variables * padded(size) + j % variables) * variables;
    };
    if constexpr (maps_lanes_to_threads) {
      for_range(team, columns * size, [&](int i) {
        const int row = i % size;
        to[i] = column(i / size)[row / variables * small_size + row % variables];
      });
    } else {
      for (int j = 0; j < columns; ++j) {
        const float* source = column(j);
        for (int p = 0; p < points; ++p, source += small_size, to += variables)
          memcpy(to, source, variables * sizeof(float));
      }
    }
  }

  static BOWSHOCK_INLINE void clear(const Team& team, float* entries, int count) {
    for_chunks(team, count, [&](int i) { store_chunk(entries + i, Chunk{}); });
    team.team_barrier();
  }

  /// Adds the residual's response to a change, by `factor` times `change(output)`, of the fluxes
  /// and the source at the point with the indices `at`.
  template <class Change>
  BOWSHOCK_INLINE void add_divergence(const Columns& columns, int point, const Vector<int, dim>& at,
                                      double factor, const Change& change) const {
    const int n = grid.shape.n;
    for (int d = 0, stride = 1; d < dim; ++d, stride *= n) {
      // A copy would stall the loads that follow it.
      const auto& flux = change(d);
      for (int k = 0; k < n; ++k) {
        columns.add(point + (k - at[d]) * stride, factor * grid.line->derivative[k * n + at[d]],
                    flux);
      }
    }
    if (has_source(equations)) columns.add(point, -factor, change(Jacobians::source));
  }

  [[nodiscard]] BOWSHOCK_INLINE Vector<int, dim> indices_of(int point) const {
    Vector<int, dim> at;
    for (int d = 0; d < dim; ++d, point /= grid.shape.n) at[d] = point % grid.shape.n;
    return at;
  }

  BOWSHOCK_INLINE void add_volume(const Jacobians& jacobians, int element, int point,
                                  const Columns& columns) const {
    const int n = grid.shape.n;
    const Vector<int, dim> at = indices_of(point);
    add_divergence(columns, point, at, 1.0, [&](int output) -> decltype(auto) {
      return columns.share_of(jacobians.volume(point, output, 0));
    });
    for (int d = 0, stride = 1; d < dim && jacobians.diffuses(); ++d, stride *= n) {
      Vector<int, dim> other = at;
      for (other[d] = 0; other[d] < n; ++other[d]) {
        const int reached = point + (other[d] - at[d]) * stride;
        add_divergence(columns, reached, other, grid.line->derivative[other[d] * n + at[d]],
                       [&](int output) -> decltype(auto) {
                         return columns.share_of(jacobians.volume(reached, output, 1 + d));
                       });
      }
    }

    if (state.inverse_steps == nullptr) return;
    const double inertia = state.inverse_steps[element] * grid.residual_scales[element] *
                           grid.masses[grid.shape.tiled(element, grid.shape.points(), point)];
    for (int v = 0; v < variables; ++v) {
      if (columns.owns_diagonal(v)) columns.at(point, v, v) += static_cast<float>(inertia);
    }
  }

  BOWSHOCK_INLINE void add_local_damping(int element, int point, const Columns& columns) const {
    const Offset place = grid.damped_places[element];
    const int points = grid.shape.points();
    for (int v = 0; v < variables && place >= 0; ++v) {
      const double* matrix = grid.damping_matrices +
                             (place * damped_kinds(dim) + damped_kind(v, dim)) * points * points;
      for (int row = 0; row < points && columns.owns_diagonal(v); ++row) {
        columns.at(row, v, v) +=
            static_cast<float>(grid.residual_scales[element] * matrix[row * points + point]);
      }
    }
  }

  /// From derivatives by the conserved variables to derivatives by those that traces carry.
  BOWSHOCK_INLINE void change_variables(const Team& team, const Jacobians& jacobians,
                                        float* block) const {
    const int points = grid.shape.points();
    const int height = padded(points * variables);
    for_shares(team, points, [&](int point, int share) {
      const Columns columns{block + Offset{point} * variables * height};
      const auto gas = equations.state(jacobians.values(point));
      const auto gain = [&](int v) {
        const auto unit = tabulate<variables>([&](int i) { return i == v ? 1.0 : 0.0; });
        return static_cast<float>(equations.from_trace(gas, unit)[energy]);
      };
      const Change change([](int /*v*/) { return 1.0F; }, gain);
      for (int row = share; row < points; row += shares) {
        float* small = &columns.at(row, 0, 0);
        const auto changed = change(small);
        memcpy(small, changed.entries, sizeof(Small));
      }
    });
  }

  /// The common solution corrects the gradient all along the line that starts at `point`.
  /// `times(small)` is a matrix times the common solution's derivative.
  template <class Times>
  BOWSHOCK_INLINE void add_lifting(const Jacobians& jacobians, int side, int point,
                                   const Columns& columns, const Times& times) const {
    const int direction = direction_of(side);
    const int end = end_of(side);
    const int stride = power(grid.shape.n, direction);
    for (auto at = indices_of(point); at[direction] < grid.shape.n;
         ++at[direction], point += stride) {
      add_divergence(
          columns, point, at, (2 * end - 1) * grid.line->correction[end][at[direction]],
          [&](int output) { return times(jacobians.volume(point, output, 1 + direction)); });
    }
  }

  /// The derivative of the residual by the traces on one side: ours (`owner` 0) or the neighbour's.
  BOWSHOCK_STAGE void fill_coupling(const Team& team, const Jacobians& jacobians, int element,
                                    int side, int owner, float* coupling) const {
    const BlockShape shape(grid.shape);
    const int height = padded(shape.size);
    const int n = grid.shape.n;
    const SideRecord& record = grid.side(element, side);
    const SideLines<variables> lines(grid, side);
    const LineOperators::Row& correction = grid.line->correction[lines.end];
    const auto number_in = [&](int flank, int f) {
      return flank == 0 ? f : grid.shape.face_point_of(jacobians.slot(record, flank, f));
    };
    const auto add_correction = [&](const Columns& columns, int f, double factor,
                                    const Small& flux) {
      const int first = lines.first_point(number_in(record.flank, f));
      for (int k = 0; k < n; ++k)
        columns.add(first + k * lines.stride, factor * correction[k], columns.share_of(flux));
    };

    clear(team, coupling, height * shape.rank);
    for_shares(team, lines.face_points, [&](int f, int share) {
      const Columns values{coupling + number_in(record.flank ^ owner, f) * variables * height,
                           share};
      add_correction(values, f, 1.0, jacobians.face(f, owner, 0));
      if (!jacobians.diffuses()) return;

      if (lines.with_slopes) {
        const Columns slopes{values.entries + lines.face_points * variables * height, share};
        add_correction(slopes, f, 1.0, jacobians.face(f, owner, 1));
      }
      for (int t = 0, step = 1; t < dim - 1; ++t, step *= n) {
        const int index = f / step % n;
        for (int k = 0; k < n; ++k) {
          const int reached = f + (k - index) * step;
          add_correction(values, reached, grid.line->uncorrected_derivative[k * n + index],
                         jacobians.face(reached, owner, 2 + t));
        }
      }

      const int first = lines.first_point(number_in(record.flank, f));
      const Small& common = jacobians.common_solution(f);
      if (maps_lanes_to_threads || record.is_boundary()) {
        add_lifting(jacobians, side, first, values,
                    [&](const Small& small) { return values.share_of_product(small, common); });
      } else {
        const Change change([&](int v) { return common[v * (variables + 1)]; },
                            [&](int v) { return common[v * variables + energy]; });
        add_lifting(jacobians, side, first, values,
                    [&](const Small& small) { return change(small.entries); });
      }
    });
    team.team_barrier();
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
    launch_teams("bowshock::blocks::assemble", batch.elements, scratch_needed(grid),
                 grid.shape.element_unknowns() * grid.shape.variables,
                 AssemblyKernel<decltype(equations)>{grid, equations, state, batch});
  });
}

[[maybe_unused]] const bool is_added =
    assembly_scratch_doubles.add(this_model::model, scratch_needed) &&
    assemble_blocks.add(this_model::model, launch);

}  // namespace
}  // namespace bowshock::assemble_kernels
