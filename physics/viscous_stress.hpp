#pragma once

#include "physics/gas_state.hpp"

namespace bowshock {

/// Newtonian stress under Stokes' hypothesis, and Fourier's heat flux.
template <class Scalar, int Dim>
struct ViscousStress {
  Vector<Vector<Scalar, Dim>, Dim> stress;
  /// Conductivity times the temperature gradient.
  Vector<Scalar, Dim> conduction;
  Vector<Scalar, Dim> velocity;
  /// The azimuthal normal stress of axisymmetric flow.
  Scalar hoop;

  /// `gradient[d]` is the derivative of density, momentum and the traced energy along axis d, at
  /// `state`. The stress's work goes by `medium`, which differs from it on a boundary, and so
  /// should the `viscosity`. `conducted` is a gas's `conducted_change` at `state`.
  /// `inverse_radius` is used only when `axisymmetric`, and is zero on the axis.
  template <class Gradient, class Conducted, class Real>
  BOWSHOCK_INLINE ViscousStress(const Scalar& viscosity, const GasState<Scalar, Dim>& state,
                                const GasState<Scalar, Dim>& medium, const Gradient& gradient,
                                const Conducted& conducted, bool axisymmetric,
                                const Real& inverse_radius)
      : velocity(medium.velocity) {
    const Scalar mu_per_mass = viscosity * state.volume;
    // strain[i][j] is the viscosity times the derivative of velocity j along axis i.
    Vector<Vector<Scalar, Dim>, Dim> strain;
    BOWSHOCK_UNROLL
    for (int i = 0; i < Dim; ++i) {
      const Conserved<Scalar, Dim>& slope = gradient[i];
      strain[i] = mu_per_mass * (momentum_of(slope) - slope[0] * state.velocity);
      conduction[i] = mu_per_mass * conducted(slope[0], slope[Dim + 1]);
    }

    Scalar dilatation = strain[0][0];
    BOWSHOCK_UNROLL
    for (int i = 1; i < Dim; ++i) dilatation = dilatation + strain[i][i];
    Scalar hoop_strain(0.0);
    if (Dim == 2 && axisymmetric) {
      // On the axis v / r tends to dv / dr.
      hoop_strain = select(Real(0.0) < inverse_radius,
                           mu_per_mass * state.conserved[2] * inverse_radius, strain[1][1]);
      dilatation = dilatation + hoop_strain;
    }

    const Scalar bulk = (2.0 / 3.0) * dilatation;
    hoop = 2.0 * hoop_strain - bulk;
    BOWSHOCK_UNROLL
    for (int i = 0; i < Dim; ++i) {
      BOWSHOCK_UNROLL
      for (int j = 0; j < Dim; ++j) stress[i][j] = strain[i][j] + strain[j][i];
      stress[i][i] = stress[i][i] - bulk;
    }
  }

  /// To be subtracted from the Euler flux through the area vector `direction`.
  template <class Real>
  [[nodiscard]] BOWSHOCK_INLINE Conserved<Scalar, Dim> flux(
      const Vector<Real, Dim>& direction) const {
    const Vector<Scalar, Dim> traction = dot(direction, stress);
    return join(Scalar(0.0), traction, dot(traction, velocity) + dot(conduction, direction));
  }
};

}  // namespace bowshock
