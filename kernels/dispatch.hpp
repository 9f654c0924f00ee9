#pragma once

#include <type_traits>

#include "core/physics/advection_diffusion.hpp"
#include "core/physics/compressible_flow.hpp"
#include "kernels/grid.hpp"
#include "kernels/mapping.hpp"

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
  static BOWSHOCK_INLINE Real result(const Scalar& x) { return x.slope; }
};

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
