#pragma once

#include "core/discrete/local_damping.hpp"
#include "kernels/jacobian/point_jacobians.hpp"
#include "kernels/jacobian/trace_change.hpp"

namespace bowshock {

/// The chain rule from pointwise Jacobians through the 1D operators. A thread owns the columns of
/// one point, and visits only the rows that lines through that point reach. On a GPU it owns just
/// one entry of each small matrix there, so that a warp's sums lie side by side.
template <class Equations>
struct ChainRule {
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
    /// On a GPU it multiplies all that is added.
    float weight = 1.0F;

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
      if constexpr (maps_lanes_to_threads) factor *= weight;
      add_floats<small_size / shares>(&at(row_point, 0, 0) + share, static_cast<float>(factor),
                                      values.entries);
    }
  };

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
            static_cast<float>(grid.residual_scales[element] * matrix[point * points + row]);
      }
    }
  }

  /// The derivative of the total energy by variable `v` of those that traces carry.
  template <class State>
  [[nodiscard]] BOWSHOCK_INLINE float energy_gain(const State& gas, int v) const {
    const auto unit = tabulate<variables>([&](int i) { return i == v ? 1.0 : 0.0; });
    return static_cast<float>(equations.from_trace(gas, unit)[energy]);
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

  /// Adds the residual's response to the outward flux at the end of the line from point `first`.
  BOWSHOCK_INLINE void add_correction(const SideLines<variables>& lines, int first,
                                      const Columns& columns, double factor,
                                      const Small& flux) const {
    const LineOperators::Row& correction = lines.line.correction[lines.end];
    const auto& share = columns.share_of(flux);
    for (int k = 0; k < grid.shape.n; ++k)
      columns.add(first + k * lines.stride, factor * correction[k], share);
  }

  /// Adds the derivative of the residual by the values of the traces at a face's point `f`: ours
  /// (`owner` 0) or the neighbour's. `first_point(f)` starts our line that ends there.
  template <class FirstPoint>
  BOWSHOCK_INLINE void add_by_values(const Jacobians& jacobians, const SideRecord& record, int side,
                                     int owner, int f, const FirstPoint& first_point,
                                     const Columns& values) const {
    const int n = grid.shape.n;
    const SideLines<variables> lines(grid, side);
    const int first = first_point(f);
    add_correction(lines, first, values, 1.0, jacobians.face(f, owner, 0));
    if (!jacobians.diffuses()) return;

    for (int t = 0, step = 1; t < dim - 1; ++t, step *= n) {
      const int index = f / step % n;
      for (int k = 0; k < n; ++k) {
        const int reached = f + (k - index) * step;
        add_correction(lines, first_point(reached), values,
                       grid.line->uncorrected_derivative[k * n + index],
                       jacobians.face(reached, owner, 2 + t));
      }
    }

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
  }

  /// The same by their slopes, where traces have them.
  BOWSHOCK_INLINE void add_by_slopes(const Jacobians& jacobians, const SideLines<variables>& lines,
                                     int owner, int f, int first, const Columns& slopes) const {
    if (jacobians.diffuses() && lines.with_slopes)
      add_correction(lines, first, slopes, 1.0, jacobians.face(f, owner, 1));
  }
};

}  // namespace bowshock
