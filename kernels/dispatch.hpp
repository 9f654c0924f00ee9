#pragma once

#include <type_traits>

#include "core/physics/advection_diffusion.hpp"
#include "core/physics/compressible_flow.hpp"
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

/// The list of equation sets.
template <class Visit>
void with_equations(const Grid& grid, const Visit& visit) {
  with_dim(grid, [&](auto dim) {
    if (grid.physics.scalar) {
      visit(AdvectionDiffusion<dim()>{grid.physics});
    } else {
      visit(CompressibleFlow<dim()>{grid.physics});
    }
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

/// Calls visit(dim, n) and returns true if the grid has lean kernels: on a GPU, for a gas at P1 to
/// P4 whose flux points are in line with its solution points.
template <int N = 2, class Visit>
bool with_lean_order([[maybe_unused]] const Grid& grid, [[maybe_unused]] const Visit& visit) {
  if constexpr (device_is_host || N > 5) {
    return false;
  } else {
    if (grid.physics.scalar || grid.separate_flux_points ||
        grid.shape.lanes != DefaultMapping::lanes)
      return false;
    if (grid.shape.n != N) return with_lean_order<N + 1>(grid, visit);
    with_dim(grid, [&](auto dim) { visit(dim, std::integral_constant<int, N>()); });
    return true;
  }
}

template <class Visit>
void with_mapping(const Grid& grid, const Visit& visit) {
  if constexpr (device_is_host) {
    if (grid.shape.lanes == 1) return visit(OneLaneMapping());
  }
  if (grid.shape.lanes != DefaultMapping::lanes)
    throw std::logic_error("no kernel is compiled for this grid's lanes");
  visit(DefaultMapping());
}

}  // namespace bowshock
