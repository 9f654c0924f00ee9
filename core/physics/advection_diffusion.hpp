#pragma once

#include "core/physics/boundary_kind.hpp"
#include "core/physics/physics.hpp"

namespace bowshock {

/// A scalar carried by a uniform velocity. See CompressibleFlow for what each member means.
template <int Dim>
struct AdvectionDiffusion {
  static constexpr int dim = Dim;
  static constexpr int variables = 1;
  template <class Scalar>
  using Values = Vector<Scalar, 1>;
  template <class Scalar>
  using State = Values<Scalar>;

  template <class Scalar>
  struct Diffusion {
    Vector<Values<Scalar>, Dim> flux_vector;
    Scalar hoop;

    template <class Real>
    [[nodiscard]] BOWSHOCK_INLINE Values<Scalar> flux(const Vector<Real, Dim>& direction) const {
      return dot(direction, flux_vector);
    }
  };

  Physics physics;

  template <class Scalar>
  BOWSHOCK_INLINE State<Scalar> state(const Values<Scalar>& values) const {
    return values;
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> convective_flux(const State<Scalar>& state,
                                                 const Vector<Real, Dim>& direction) const {
    return speed_along(direction) * state;
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE Diffusion<Scalar> diffusion(const State<Scalar>& /*state*/,
                                              const State<Scalar>& /*medium*/,
                                              const Vector<Values<Scalar>, Dim>& gradient,
                                              const Real& /*inverse_radius*/) const {
    return {physics.diffusivity * gradient, Scalar(0.0)};
  }

  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> from_trace(const Values<Scalar>& traced) const {
    return traced;
  }

  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> from_trace(const State<Scalar>& /*state*/,
                                            const Values<Scalar>& derivative) const {
    return derivative;
  }

  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> linear_jump(const State<Scalar>& from,
                                             const State<Scalar>& to) const {
    return to - from;
  }

  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> smoothed(const State<Scalar>& /*state*/,
                                          const Values<Scalar>& derivative) const {
    return derivative;
  }

  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> radial_source(const State<Scalar>& /*state*/,
                                               const Scalar& /*hoop_stress*/,
                                               const Scalar& /*hoop_rate*/) const {
    return zeros<Scalar, 1>();
  }

  /// Every flux but the central one is the upwind flux.
  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> common_flux(const State<Scalar>& left, const State<Scalar>& right,
                                             const Vector<Real, Dim>& normal) const {
    const Real speed = speed_along(normal);
    if (physics.flux == Flux::central) return (0.5 * speed) * (left + right);
    return speed * select(speed < 0.0, right, left);
  }

  /// A value is imposed on `dirichlet` boundaries, and on the far field where the flow enters.
  template <class Scalar, class Real>
  BOWSHOCK_INLINE BoundaryValue<Scalar, 1> boundary(BoundaryKind kind, const State<Scalar>& inside,
                                                    const Vector<Real, Dim>& normal,
                                                    const Values<Real>& imposed) const {
    const Real speed = speed_along(normal);
    if (!imposes_value(kind)) return {inside, speed * inside};
    const Values<Scalar> outside = promote<Scalar>(imposed);
    const Values<Scalar> upwind = select(speed < 0.0, outside, inside);
    return {kind == BoundaryKind::dirichlet ? outside : upwind, speed * upwind};
  }

  template <class Scalar, class Real>
  BOWSHOCK_INLINE Values<Scalar> boundary_diffusion(BoundaryKind kind,
                                                    const State<Scalar>& /*wall*/,
                                                    const Vector<Real, Dim>& /*normal*/,
                                                    const Values<Real>& /*imposed*/,
                                                    const Values<Scalar>& flux) const {
    return kind == BoundaryKind::dirichlet ? flux : zeros<Scalar, 1>();
  }

  template <class Real>
  BOWSHOCK_INLINE Real wave_speed(const State<Real>& /*state*/,
                                  const Vector<Real, Dim>& direction) const {
    return magnitude(speed_along(direction));
  }

  template <class Real>
  BOWSHOCK_INLINE Real diffusivity(const State<Real>& /*state*/) const {
    return Real(physics.diffusivity);
  }

 private:
  static BOWSHOCK_INLINE bool imposes_value(BoundaryKind kind) {
    return kind == BoundaryKind::dirichlet || kind == BoundaryKind::far_field;
  }

  template <class Real>
  BOWSHOCK_INLINE Real speed_along(const Vector<Real, Dim>& direction) const {
    return dot(tabulate<Dim>([&](int d) { return physics.advection_velocity[d]; }), direction);
  }
};

}  // namespace bowshock
