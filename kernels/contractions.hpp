#pragma once

#include <type_traits>

#include "core/discrete/line_operators.hpp"
#include "kernels/lean_mapping.hpp"

// The 1D operators, applied to one tile a direction at a time. They are compiled for each order.
// Pointers are to lane zero of a tile's first entry.

namespace bowshock {
namespace detail {

template <class Map, int N = 1, class Visit>
BOWSHOCK_INLINE void with_line_length(int n, const Visit& visit) {
  if constexpr (is_lean<Map>) {
    visit(std::integral_constant<int, Map::n>());
  } else if (n == N) {
    visit(std::integral_constant<int, N>());
  } else if constexpr (N <= max_order) {
    with_line_length<Map, N + 1>(n, visit);
  }
}

template <class Real, int N>
BOWSHOCK_INLINE Real weigh(const double* row, const Vector<Real, N>& values) {
  return dot(tabulate<N>([&](int i) { return row[i]; }), values);
}

/// The sums and differences of a line's values and their mirror images; see LineOperators::Folded.
template <class Real, int N>
struct Mirrored {
  static constexpr int pairs = N > 1 ? N / 2 : 1;
  Vector<Real, (N + 1) / 2> sums;
  Vector<Real, pairs> differences;

  BOWSHOCK_INLINE explicit Mirrored(const Vector<Real, N>& values)
      : sums(tabulate<(N + 1) / 2>(
            [&](int i) { return 2 * i + 1 == N ? values[i] : values[i] + values[N - 1 - i]; })),
        differences(tabulate<pairs>([&](int i) { return values[i] - values[N - 1 - i]; })) {}

  [[nodiscard]] BOWSHOCK_INLINE Real weigh_sums(const double* row) const {
    return weigh(row, sums);
  }
  [[nodiscard]] BOWSHOCK_INLINE Real weigh_differences(const double* row) const {
    return weigh(row, differences);
  }
};

/// One line of points in a tensor of rank `Rank`.
template <class Map, int N, int Rank, int Direction>
struct Line {
  static constexpr int direction = Direction;
  static constexpr int count = power(N, Rank - 1);
  static constexpr int stride = power(N, Direction);
  using Values = Vector<typename Map::Real, N>;

  /// Counts the lines of one variable after another.
  unsigned number;
  int lane;

  static constexpr Offset size(int variables) { return Offset{variables} * count * N * Map::lanes; }
  [[nodiscard]] BOWSHOCK_INLINE Offset start() const {
    return Offset{number % stride + number / stride * (stride * N)} * Map::lanes + lane;
  }
  [[nodiscard]] BOWSHOCK_INLINE Values load(const double* tensor) const {
    const double* from = tensor + start();
    return tabulate<N>([&](int i) { return Map::load(from + i * stride * Map::lanes); });
  }
  /// Stores the derivative of `values`. `from_ends(sum, row, sign)` adds the ends to a row.
  template <class FromEnds>
  BOWSHOCK_INLINE void store_derivative(double* tensor, const LineOperators::Folded& matrix,
                                        const Values& values, const FromEnds& from_ends) const {
    double* to = tensor + start();
    const auto put = [&](int i, const auto& value) {
      Map::store(to + i * stride * Map::lanes, value);
    };
    const Mirrored<typename Map::Real, N> halves(values);
    const auto store_row = [&](int i) {
      const double* by_difference = matrix.by_difference.entries + i * matrix.half;
      const double* by_sum = matrix.by_sum.entries + i * matrix.half;
      const auto shared = from_ends(halves.weigh_differences(by_difference), by_difference, 1.0);
      if (2 * i + 1 == N) return put(i, shared);
      const auto opposed = from_ends(halves.weigh_sums(by_sum), by_sum, -1.0);
      put(i, shared + opposed);
      put(N - 1 - i, shared - opposed);
    };
    if constexpr (maps_lanes_to_threads && !is_lean<Map>) {
      // Unrolled, the highest order's matrix would fill the registers that all orders share.
      BOWSHOCK_KEEP_ROLLED
      for (int i = 0; i < (N + 1) / 2; ++i) store_row(i);
    } else {
      BOWSHOCK_UNROLL
      for (int i = 0; i < (N + 1) / 2; ++i) store_row(i);
    }
  }
  /// The line's place on one of its ends, in a tile of traces with `components` to a side.
  [[nodiscard]] BOWSHOCK_INLINE Offset end_place(int end, int components) const {
    return (Offset{2 * Direction + end} * components * count + number) * Map::lanes + lane;
  }
};

template <class Map, int N, int Rank, int Direction, class Body>
BOWSHOCK_INLINE void for_lines(const Team& team, int variables, const Body& body) {
  using ThisLine = Line<Map, N, Rank, Direction>;
  Map::for_each(team, variables * ThisLine::count, [&](int number, int lane) {
    body(ThisLine{static_cast<unsigned>(number), lane});
  });
}

/// Every line in every direction, with no barrier between directions.
template <class Map, int Rank, class Body>
BOWSHOCK_INLINE void for_all_lines(const Team& team, int n, int variables, const Body& body) {
  with_line_length<Map>(n, [&](auto length) {
    constexpr int N = decltype(length)::value;
    for_lines<Map, N, Rank, 0>(team, variables, body);
    if constexpr (Rank > 1) for_lines<Map, N, Rank, 1>(team, variables, body);
    if constexpr (Rank > 2) for_lines<Map, N, Rank, 2>(team, variables, body);
  });
}

}  // namespace detail

/// Fills in the traces of `count` variables, of the `variables` that a tile of traces has.
template <class Map, int Dim>
BOWSHOCK_STAGE void extrapolate(const Team& team, const LineOperators& __restrict__ operators,
                                int count, int variables, bool with_slopes,
                                const double* __restrict__ field, double* __restrict__ traces) {
  const int components = with_slopes ? 2 * variables : variables;
  detail::for_all_lines<Map, Dim>(team, operators.n, count, [&](auto line) {
    const auto values = line.load(field);
    BOWSHOCK_UNROLL
    for (int end = 0; end < 2; ++end) {
      double* to = traces + line.end_place(end, components);
      Map::store(to, detail::weigh(operators.trace[end].entries, values));
      if (with_slopes) {
        Map::store(to + variables * line.count * Map::lanes,
                   detail::weigh(operators.trace_slope[end].entries, values));
      }
    }
  });
}

/// The derivative in each direction of the reconstruction that takes the values `ends` on the
/// faces: `lower_sign` is 1 for outward fluxes, -1 for solutions. Directions lie `from_stride`
/// apart in `from`, which may be `to`, and follow each other in `to`.
template <class Map, int Dim>
BOWSHOCK_STAGE void differentiate(const Team& team, const LineOperators& __restrict__ operators,
                                  int variables, const double* from, Offset from_stride,
                                  const double* ends, int components, double lower_sign,
                                  double* to) {
  detail::for_all_lines<Map, Dim>(team, operators.n, variables, [&](auto line) {
    const auto lower = lower_sign * Map::load(ends + line.end_place(0, components));
    const auto upper = Map::load(ends + line.end_place(1, components));
    line.store_derivative(to + line.direction * line.size(variables), operators.folded_derivative,
                          line.load(from + line.direction * from_stride),
                          [&](const auto& sum, const double* row, double sign) {
                            return sum +
                                   row[LineOperators::Folded::half - 1] * (lower + sign * upper);
                          });
  });
}

/// The plain derivative along each direction of a face; the results follow each other.
template <class Map, int Rank>
BOWSHOCK_STAGE void differentiate_on_face(const Team& team,
                                          const LineOperators& __restrict__ operators,
                                          int variables, const double* __restrict__ from,
                                          double* __restrict__ to) {
  detail::for_all_lines<Map, Rank>(team, operators.n, variables, [&](auto line) {
    line.store_derivative(to + line.direction * line.size(variables),
                          operators.folded_flux_point_derivative, line.load(from),
                          [](const auto& sum, const double*, double) { return sum; });
  });
}

/// What a lean kernel's point needs to apply a matrix to the line through it in one direction. That
/// takes more loads than whole lines do, but no scratch and no barrier.
template <class Map>
struct PointOnLine {
  int stride;
  /// Along the line.
  int place;
  /// Of the line, among those in its direction.
  int number;

  BOWSHOCK_INLINE PointOnLine(int point, int direction)
      : stride(power(Map::n, direction)),
        place(point / stride % Map::n),
        number(point % stride + point / (stride * Map::n) * stride) {}

  /// The line's first entry, given the point's own.
  [[nodiscard]] BOWSHOCK_INLINE const double* start(const double* own) const {
    return own - place * stride * Map::lanes;
  }
  [[nodiscard]] BOWSHOCK_INLINE double apply(const LineOperators::Square& matrix,
                                             const double* line) const {
    return detail::weigh(matrix.entries + place * Map::n,
                         tabulate<Map::n>([&](int j) { return line[j * stride * Map::lanes]; }));
  }
};

/// One point's share of what `differentiate` makes of a solution, whose commons have `2 *
/// Variables` components. `field` and `ends` are the lane's.
template <class Map, int Variables>
BOWSHOCK_INLINE Vector<double, Variables> differentiate_at_point(const LineOperators& operators,
                                                                 int point, int direction,
                                                                 const double* field,
                                                                 const double* ends) {
  constexpr int face_stride = power(Map::n, Map::dim - 1) * Map::lanes;
  constexpr int side_stride = 2 * Variables * face_stride;
  const PointOnLine<Map> on(point, direction);
  const double* line = on.start(field + point * Map::lanes);
  const double* lower = ends + on.number * Map::lanes + 2 * direction * side_stride;
  return tabulate<Variables>([&](int v) {
    return on.apply(operators.derivative, line + v * Map::n * face_stride) -
           operators.correction[0][on.place] * lower[v * face_stride] +
           operators.correction[1][on.place] * lower[v * face_stride + side_stride];
  });
}

/// Applies `matrix` along all directions of `tensor` in turn, in place, and ends with a barrier.
/// It is not on any hot path, so the order is left to run time.
template <class Map>
BOWSHOCK_STAGE void transform(const Team& team, int n, int rank, const double* matrix,
                              int variables, double* tensor) {
  for (int direction = 0; direction < rank; ++direction) {
    const int stride = power(n, direction);
    Map::for_each(team, variables * power(n, rank - 1), [&](int number, int lane) {
      double* line = tensor + line_start(number, stride, n) * Map::lanes + lane;
      Vector<typename Map::Real, max_order + 1> values{};
      for (int j = 0; j < n; ++j) values[j] = Map::load(line + j * stride * Map::lanes);
      for (int i = 0; i < n; ++i) {
        typename Map::Real sum(0.0);
        for (int j = 0; j < n; ++j) sum = sum + matrix[i * n + j] * values[j];
        Map::store(line + i * stride * Map::lanes, sum);
      }
    });
    team.team_barrier();
  }
}

}  // namespace bowshock
