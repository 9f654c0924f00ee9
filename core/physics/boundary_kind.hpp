#pragma once

#include "core/simd/vector.hpp"

namespace bowshock {

/// How a kernel treats a boundary. Several types of the case file may share one kind.
enum class BoundaryKind {
  slip_wall,
  slip_wall_true_normal,
  symmetry,
  adiabatic_wall,
  isothermal_wall,
  radiative_wall,
  dirichlet,
  far_field,
  supersonic_outlet,
  subsonic_inlet,
  pressure_outlet,
};

/// What a boundary condition makes of the state inside.
template <class Scalar, int Variables>
struct BoundaryValue {
  /// The common solution, from which gradients and the diffusive flux follow.
  Vector<Scalar, Variables> state;
  /// The convective flux out of the domain.
  Vector<Scalar, Variables> flux;
};

}  // namespace bowshock
