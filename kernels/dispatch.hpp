#pragma once

#include <type_traits>

#include "kernels/grid.hpp"
#include "kernels/lean_mapping.hpp"

// From what a run chose to the types that a kernel is compiled for.

namespace bowshock {

template <class Visit>
void with_dim(const Grid& grid, const Visit& visit) {
  if (grid.shape.dim == 2) {
    visit(std::integral_constant<int, 2>());
  } else {
    visit(std::integral_constant<int, 3>());
  }
}

/// `Laws` are a model's equations in any dimension.
template <template <int> class Laws, class Visit>
void with_equations(const Grid& grid, const Visit& visit) {
  with_dim(grid, [&](auto dim) { visit(Laws<decltype(dim)::value>{grid.physics}); });
}

/// The same for a kernel that only a gas has. It does nothing for any other model.
template <template <int> class Laws, class Visit>
void with_gas([[maybe_unused]] const Grid& grid, [[maybe_unused]] const Visit& visit) {
  if constexpr (Laws<2>::is_gas) with_equations<Laws>(grid, visit);
}

/// For a kernel that needs only the number of variables.
template <template <int> class Laws, class Visit>
void with_variables(const Grid& grid, const Visit& visit) {
  with_dim(grid, [&](auto dim) {
    visit(std::integral_constant<int, Laws<decltype(dim)::value>::variables>());
  });
}

/// Computes the residual itself.
template <class Mapping>
struct ValueMode {
  using Map = Mapping;
  using Real = typename Map::Real;
  using Scalar = Real;
  /// Arrays that a Scalar takes up.
  static constexpr int planes = 1;

  static BOWSHOCK_INLINE const double* plane(const Differentiated& from, int /*plane*/) {
    return from.value;
  }
  /// The Scalar whose planes are fetch(0), ...
  template <class Fetch>
  static BOWSHOCK_INLINE Scalar combine(const Fetch& fetch) {
    return fetch(0);
  }
  /// The reverse: calls put(plane, part).
  template <class Put>
  static BOWSHOCK_INLINE void split(const Scalar& x, const Put& put) {
    put(0, x);
  }
  static BOWSHOCK_INLINE Real result(const Scalar& x) { return x; }
};

/// Computes the residual's derivative in one direction.
template <class Mapping>
struct SlopeMode {
  using Map = Mapping;
  using Real = typename Map::Real;
  using Scalar = Dual<Real>;
  static constexpr int planes = 2;

  static BOWSHOCK_INLINE const double* plane(const Differentiated& from, int plane) {
    return plane == 0 ? from.value : from.slope;
  }
  template <class Fetch>
  static BOWSHOCK_INLINE Scalar combine(const Fetch& fetch) {
    return {fetch(0), fetch(1)};
  }
  template <class Put>
  static BOWSHOCK_INLINE void split(const Scalar& x, const Put& put) {
    put(0, x.value);
    put(1, x.slope);
  }
  static BOWSHOCK_INLINE Real result(const Scalar& x) { return x.slope; }
};

/// Calls visit(equations, n) and returns true if the grid has lean kernels: on a GPU, for a perfect
/// gas at P1 to P4 whose flux points are in line with its solution points.
template <template <int> class Laws, int N = 2, class Visit>
bool with_lean_order([[maybe_unused]] const Grid& grid, [[maybe_unused]] const Visit& visit) {
  if constexpr (device_is_host || N > 5 || !Laws<2>::is_perfect) {
    return false;
  } else {
    if (grid.separate_flux_points || grid.shape.lanes != DefaultMapping::lanes) return false;
    if (grid.shape.n != N) return with_lean_order<Laws, N + 1>(grid, visit);
    with_equations<Laws>(
        grid, [&](auto equations) { visit(equations, std::integral_constant<int, N>()); });
    return true;
  }
}

/// Single lanes serve only to measure packs by, so a kernel that is slow to compile may lack them.
template <bool HasOneLane = true, class Visit>
void with_mapping(const Grid& grid, const Visit& visit) {
  if constexpr (device_is_host && HasOneLane) {
    if (grid.shape.lanes == 1) return visit(OneLaneMapping());
  }
  if (grid.shape.lanes != DefaultMapping::lanes)
    throw std::logic_error("no kernel is compiled for this grid's lanes");
  visit(DefaultMapping());
}

}  // namespace bowshock
