#pragma once

#include "core/physics/boundary_kind.hpp"
#include "core/physics/gas.hpp"

namespace bowshock {

/// One point of a boundary, whose unit normal points out of the gas.
template <class Scalar, class Real, int Dim>
struct BoundaryPoint {
  using Value = BoundaryValue<Scalar, Dim + 2>;

  const Gas& gas;
  const GasState<Scalar, Dim>& inside;
  const Vector<Real, Dim>& normal;
  /// A conserved state, or what the kind of boundary reads through the three accessors.
  const Conserved<Real, Dim>& imposed;

  [[nodiscard]] BOWSHOCK_INLINE const Real& imposed_pressure() const { return imposed[0]; }
  [[nodiscard]] BOWSHOCK_INLINE Vector<Real, Dim> imposed_vector() const {
    return momentum_of(imposed);
  }
  [[nodiscard]] BOWSHOCK_INLINE const Real& imposed_thermal() const { return imposed[Dim + 1]; }

  /// A boundary whose state is known in full.
  [[nodiscard]] BOWSHOCK_INLINE Value with_state(const Conserved<Scalar, Dim>& state) const {
    return {state, gas.state(state).flux(normal)};
  }
};

}  // namespace bowshock
