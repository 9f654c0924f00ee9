#pragma once

#include "core/choices.hpp"
#include "core/physics/boundaries/far_field.hpp"
#include "core/physics/boundaries/no_slip_wall.hpp"
#include "core/physics/boundaries/pressure_outlet.hpp"
#include "core/physics/boundaries/subsonic_inlet.hpp"
#include "core/physics/boundaries/supersonic_outlet.hpp"
#include "core/physics/fluxes/ausm_plus_up.hpp"
#include "core/physics/fluxes/automatic.hpp"
#include "core/physics/fluxes/hllc.hpp"
#include "core/physics/fluxes/lax_friedrichs.hpp"
#include "core/physics/fluxes/roe.hpp"
#include "core/physics/physics.hpp"
#include "core/physics/viscous_stress.hpp"

namespace bowshock {

/// The Euler and Navier-Stokes equations. Kernels know an equation set only by these members.
template <int Dim>
struct CompressibleFlow {
  static constexpr int dim = Dim;
  static constexpr int variables = Dim + 2;
  template <class Scalar>
  using Values = Vector<Scalar, variables>;
  template <class Scalar>
  using State = GasState<Scalar, Dim>;

  Physics physics;

  template <class Scalar>
  BOWSHOCK_INLINE State<Scalar> state(const Values<Scalar>& values) const {
    return physics.gas.state(values);
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> convective_flux(const State<Scalar>& state,
                                                 const Vector<Real, Dim>& direction) const {
    return state.flux(direction);
  }

  template <class Scalar, class Gradient, class Real>
  BOWSHOCK_INLINE ViscousStress<Scalar, Dim> diffusion(const State<Scalar>& state,
                                                       const State<Scalar>& medium,
                                                       const Gradient& gradient,
                                                       const Real& inverse_radius) const {
    return {physics.gas, state, medium, gradient, physics.axisymmetric, inverse_radius};
  }

  /// From the variables that traces carry to the conserved ones.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> from_trace(Values<Scalar> traced) const {
    if (physics.traces_internal_energy) traced[Dim + 1] = traced[Dim + 1] + kinetic_energy(traced);
    return traced;
  }

  /// The same for a derivative at `state`.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> from_trace(const State<Scalar>& state,
                                            Values<Scalar> derivative) const {
    if (physics.traces_internal_energy) {
      derivative[Dim + 1] = derivative[Dim + 1] + kinetic_energy_change(state.velocity, derivative);
    }
    return derivative;
  }

  /// The small change of `from` that has the same jumps of density, velocity and temperature as the
  /// way to `to`. The plain difference would count the kinetic energy of an unresolved boundary
  /// layer as heat, and cool the gas at a wall below zero.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> linear_jump(const State<Scalar>& from,
                                             const State<Scalar>& to) const {
    const auto push = from.density() * (to.velocity - from.velocity);
    const Scalar heating = (to.pressure * to.volume * from.density() - from.pressure) *
                           (1.0 / (physics.gas.gamma - 1.0));
    return ((to.density() - from.density()) * from.volume) * from.conserved +
           join(Scalar(0.0), push, heating + dot(push, from.velocity));
  }

  /// The derivative of what artificial viscosity diffuses, from that of the conserved variables.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> smoothed(const State<Scalar>& state,
                                          Values<Scalar> derivative) const {
    if (physics.smooth_enthalpy) {
      derivative[Dim + 1] = derivative[Dim + 1] + physics.gas.pressure_change(state, derivative);
    }
    return derivative;
  }

  /// The source of the axisymmetric equations once they are multiplied by the radius.
  /// `hoop_rate` is the artificial viscosity over the radius.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> radial_source(const State<Scalar>& state,
                                               const Scalar& hoop_stress,
                                               const Scalar& hoop_rate) const {
    Values<Scalar> source = zeros<Scalar, variables>();
    source[2] = state.pressure - hoop_stress - hoop_rate * state.conserved[2];
    return source;
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> common_flux(const State<Scalar>& left, const State<Scalar>& right,
                                             const Vector<Real, Dim>& normal) const {
    const RiemannProblem<Scalar, Real, Dim> face{physics.gas, left, right, normal};
    switch (physics.flux) {
      case Flux::roe:
        return roe_flux(face);
      case Flux::lax_friedrichs:
        return lax_friedrichs_flux(face);
      case Flux::ausm_plus:
        return ausm_plus_flux(face);
      case Flux::ausm_plus_up:
        return ausm_plus_up_flux(face, physics.cutoff_mach);
      case Flux::hllc:
        return hllc_flux(face);
      case Flux::central:
        return central_flux(face);
      case Flux::automatic:
        break;
    }
    return automatic_flux(face);
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE BoundaryValue<Scalar, variables> boundary(BoundaryKind kind,
                                                            const State<Scalar>& inside,
                                                            const Vector<Real, Dim>& normal,
                                                            const Values<Real>& imposed) const {
    const BoundaryPoint<Scalar, Real, Dim> point{physics.gas, inside, normal, imposed};
    switch (kind) {
      case BoundaryKind::slip_wall:
      case BoundaryKind::symmetry:
        return slip_wall(point);
      case BoundaryKind::adiabatic_wall:
      case BoundaryKind::isothermal_wall:
      case BoundaryKind::radiative_wall:
        return no_slip_wall(point, kind == BoundaryKind::isothermal_wall);
      case BoundaryKind::supersonic_outlet:
        return supersonic_outlet(point);
      case BoundaryKind::subsonic_inlet:
        return subsonic_inlet(point);
      case BoundaryKind::pressure_outlet:
        return pressure_outlet(point);
      case BoundaryKind::slip_wall_true_normal:
      case BoundaryKind::dirichlet:
      case BoundaryKind::far_field:
        break;
    }
    // A true normal mirrors the gas in the wall as it really is (Krivodonova and Berger 2006).
    const Values<Scalar> outside = kind == BoundaryKind::slip_wall_true_normal
                                       ? deflect(inside, point.imposed_vector(), 2.0)
                                       : promote<Scalar>(imposed);
    const double outside_share = kind == BoundaryKind::dirichlet   ? 1.0
                                 : kind == BoundaryKind::far_field ? 0.0
                                                                   : 0.5;
    return far_field(point, outside, outside_share);
  }

  /// What a boundary lets through of the diffusive flux that its state and gradient give.
  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> boundary_diffusion(BoundaryKind kind, const State<Scalar>& wall,
                                                    const Vector<Real, Dim>& normal,
                                                    const Values<Real>& imposed,
                                                    Values<Scalar> flux) const {
    // A penalty would pin the far field to the free stream ever harder as the mesh is refined.
    if (kind == BoundaryKind::far_field) return zeros<Scalar, variables>();
    const Vector<Scalar, Dim> traction = momentum_of(flux);
    if (kind == BoundaryKind::slip_wall || kind == BoundaryKind::slip_wall_true_normal ||
        kind == BoundaryKind::symmetry) {
      return join(Scalar(0.0), dot(traction, normal) * normal, Scalar(0.0));
    }
    if (kind == BoundaryKind::adiabatic_wall || kind == BoundaryKind::radiative_wall) {
      const Scalar radiated = imposed[Dim + 1] * square(square(physics.gas.temperature(wall)));
      flux[Dim + 1] = dot(traction, wall.velocity) - radiated;
      flux[0] = Scalar(0.0);
    }
    if (kind == BoundaryKind::isothermal_wall) flux[0] = Scalar(0.0);
    return flux;
  }

  template <class Real>
  BOWSHOCK_INLINE Real wave_speed(const State<Real>& state,
                                  const Vector<Real, Dim>& direction) const {
    return magnitude(dot(state.velocity, direction)) +
           physics.gas.sound_speed(state) * square_root(dot(direction, direction));
  }

  template <class Real>
  BOWSHOCK_INLINE Real diffusivity(const State<Real>& state) const {
    const Gas& gas = physics.gas;
    return larger(4.0 / 3.0, (gas.gamma - 1.0) * gas.conduction) * gas.viscosity(state) *
           state.volume;
  }
};

}  // namespace bowshock
