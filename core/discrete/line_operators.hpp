#pragma once

#include <vector>

#include "core/settings.hpp"
#include "core/simd/vector.hpp"

namespace bowshock {

/// Flux reconstruction on one line of `n` points. Matrices are row-major with n columns, and pairs
/// are indexed by the end of the line. Plain data, so that it can be copied to the device.
struct LineOperators {
  using Row = Vector<double, max_order + 1>;
  using Square = Vector<double, (max_order + 1) * (max_order + 1)>;

  /// A derivative on symmetric points, which takes half the products when it acts on the sums and
  /// the differences of mirrored values. Rows are `half` long, and end with what a unit flux at the
  /// ends adds. The first half of the results is `by_difference` plus `by_sum`, and its mirror
  /// image the one less the other. A middle value counts as a sum.
  struct Folded {
    static constexpr int half = max_order / 2 + 2;
    Vector<double, half * half> by_difference{};
    Vector<double, half * half> by_sum{};
  };

  int n = 1;
  /// VCJH's parameter over the size of its lower limit.
  double eta = 0.0;
  Row points{};
  Row weights{};
  /// The derivative of the reconstruction whose common values are zero at both ends.
  Square derivative{};
  Folded folded_derivative{};
  /// What a unit outward flux at an end adds to the divergence.
  Vector<Row, 2> correction{};
  Vector<Row, 2> trace{};
  /// The uncorrected derivative at an end, taken outwards.
  Vector<Row, 2> trace_slope{};
  Square uncorrected_derivative{};
  /// The filter that removes the highest mode.
  Square lower_modes{};

  /// Whether the points along a face differ from the solution points.
  bool separate_flux_points = false;
  Row flux_points{};
  Row flux_weights{};
  Square to_flux_points{};
  Square from_flux_points{};
  Square flux_point_derivative{};
  Folded folded_flux_point_derivative{};

  [[nodiscard]] std::vector<double> solution_coordinates() const {
    return {points.entries, points.entries + n};
  }
  [[nodiscard]] std::vector<double> flux_coordinates() const {
    return {flux_points.entries, flux_points.entries + n};
  }
};

/// The weight of one point of a tensor grid.
BOWSHOCK_INLINE double tensor_weight(const LineOperators::Row& weights, int n, int rank,
                                     int point) {
  double weight = 1.0;
  for (int d = 0; d < rank; ++d, point /= n) weight *= weights[point % n];
  return weight;
}

/// `order` may be below the scheme's own, during order sequencing.
LineOperators make_line_operators(const SchemeSettings& scheme, int order);

}  // namespace bowshock
