#pragma once

#include "kernels/grid.hpp"

// The scheme's nonlinear part: what happens at one solution point or one flux point. The residual,
// J·v and the Jacobian blocks all call these functions, with different scalars. `metric(c)` returns
// component c of the geometry there.

namespace bowshock {

/// Artificial viscosity at a point; the rest is undefined unless it is `active`.
template <class Scalar, class Real, int Dim>
struct Smoothing {
  bool active;
  Scalar speed;
  Vector<Real, Dim*(Dim + 1) / 2> lengths;

  /// The viscosity tensor times `direction`.
  [[nodiscard]] BOWSHOCK_INLINE Vector<Scalar, Dim> along(
      const Vector<Real, Dim>& direction) const {
    return speed * tabulate<Dim>([&](int i) {
             return dot(tabulate<Dim>([&](int j) { return lengths[symmetric_index(i, j)]; }),
                        direction);
           });
  }
};

/// Interpolates from `Corners` corners: speed(corner), and length(component, corner).
template <class Scalar, class Real, int Dim, int Corners, class Speed, class Length>
BOWSHOCK_INLINE Smoothing<Scalar, Real, Dim> interpolate_smoothing(const Grid& grid, bool active,
                                                                   const double* weights,
                                                                   const Speed& speed,
                                                                   const Length& length) {
  constexpr int components = Dim * (Dim + 1) / 2;
  if (!active) return {false, Scalar(0.0), zeros<Real, components>()};
  const auto shares = tabulate<Corners>([&](int c) { return weights[c]; });
  return {true, dot(shares, tabulate<Corners>(speed)), tabulate<components>([&](int k) {
            return grid.length_factor *
                   dot(shares, tabulate<Corners>([&](int c) { return length(k, c); }));
          })};
}

template <class Equations, class Scalar>
using Derivatives = Vector<Vector<Scalar, Equations::variables>, Equations::dim>;

template <class Equations, class Scalar>
struct VolumeFlux {
  /// Through the surfaces of constant reference coordinate.
  Derivatives<Equations, Scalar> fluxes;
  /// Zero unless axisymmetric.
  Vector<Scalar, Equations::variables> source;
};

/// `slopes()` gives the derivatives in the reference directions, and is called only if needed.
template <class Equations, class Scalar, class Real, class Slopes, class Metric>
BOWSHOCK_INLINE VolumeFlux<Equations, Scalar> volume_flux(
    const Equations& equations, const Vector<Scalar, Equations::variables>& values,
    const Slopes& slopes, const Metric& metric,
    const Smoothing<Scalar, Real, Equations::dim>& smoothing) {
  constexpr int dim = Equations::dim;
  constexpr VolumeComponent component{dim};
  const bool axisymmetric = dim == 2 && equations.physics.axisymmetric;
  const auto areas = tabulate<dim>([&](int i) {
    return tabulate<dim>([&](int axis) {
      return metric(axisymmetric ? component.radial_area(i, axis) : component.area(i, axis));
    });
  });
  const Real inverse_radius = axisymmetric ? metric(component.inverse_radius()) : Real(0.0);
  const Real inverse_determinant = metric(component.inverse_determinant());

  const auto state = equations.state(values);
  VolumeFlux<Equations, Scalar> result{
      tabulate<dim>([&](int i) { return equations.convective_flux(state, areas[i]); }),
      zeros<Scalar, Equations::variables>()};
  Scalar hoop_stress(0.0);
  Scalar hoop_rate(0.0);

  if (equations.physics.viscous || smoothing.active) {
    const Derivatives<Equations, Scalar> reference = slopes();
    const auto gradient = tabulate<dim>([&](int axis) {
      return dot(tabulate<dim>(
                     [&](int i) { return metric(component.area(i, axis)) * inverse_determinant; }),
                 reference);
    });
    if (equations.physics.viscous) {
      const auto diffusion = equations.diffusion(state, state, gradient, inverse_radius);
      hoop_stress = diffusion.hoop;
      BOWSHOCK_UNROLL
      for (int i = 0; i < dim; ++i) result.fluxes[i] = result.fluxes[i] - diffusion.flux(areas[i]);
    }
    if (smoothing.active) {
      hoop_rate = smoothing.speed * (smoothing.lengths[symmetric_index(1, 1)] * inverse_radius);
      BOWSHOCK_UNROLL
      for (int i = 0; i < dim; ++i) {
        result.fluxes[i] =
            result.fluxes[i] - equations.smoothed(state, dot(smoothing.along(areas[i]), gradient));
      }
    }
  }
  if (axisymmetric) {
    result.source =
        (1.0 / inverse_determinant) * equations.radial_source(state, hoop_stress, hoop_rate);
  }
  return result;
}

/// What one element knows at a flux point besides its value: `Derivatives` whose first entry is the
/// outward reference derivative, and whose others are taken along the face's own coordinates.
/// This adds `share` of the gradient that they make to `gradient`.
template <class Gradient, class Real, int Dim, class Metric>
BOWSHOCK_INLINE void add_flank_gradient(Gradient& gradient, const Gradient& slopes, int flank,
                                        double share, const Vector<Real, Dim>& normal,
                                        const Metric& metric) {
  constexpr FaceComponent component{Dim};
  const Real across = (flank == 0 ? share : -share) * metric(component.thinness(flank));
  BOWSHOCK_UNROLL
  for (int axis = 0; axis < Dim; ++axis) {
    gradient[axis] = gradient[axis] + (across * normal[axis]) * slopes[0];
    BOWSHOCK_UNROLL
    for (int t = 0; t < Dim - 1; ++t) {
      gradient[axis] = gradient[axis] +
                       (share * metric(component.tangent_gradient(flank, t, axis))) * slopes[1 + t];
    }
  }
}

template <class Scalar, int Variables>
struct FaceFlux {
  /// From left to right, per unit area.
  Vector<Scalar, Variables> flux;
  /// The common solution.
  Vector<Scalar, Variables> state;
  /// On a boundary only: the part of `flux` that diffusion carries, and the state there.
  Vector<Scalar, Variables> diffusive;
  Vector<Scalar, Variables> boundary_state;
};

/// The Riemann flux less BR2's diffusive flux. `slopes(flank)` is called only if needed.
template <class Equations, class Scalar, class Real, class Slopes, class Metric>
BOWSHOCK_INLINE FaceFlux<Scalar, Equations::variables> interior_flux(
    const Equations& equations, const Vector<Scalar, Equations::variables>& left,
    const Vector<Scalar, Equations::variables>& right, const Slopes& slopes, const Metric& metric,
    const Smoothing<Scalar, Real, Equations::dim>& smoothing) {
  constexpr int dim = Equations::dim;
  constexpr FaceComponent component{dim};
  const auto normal = tabulate<dim>([&](int axis) { return metric(component.normal(axis)); });
  FaceFlux<Scalar, Equations::variables> result{
      equations.common_flux(equations.state(equations.from_trace(left)),
                            equations.state(equations.from_trace(right)), normal),
      equations.from_trace(0.5 * (left + right)),
      {},
      {}};
  if (!equations.physics.viscous && !smoothing.active) return result;

  const Real lifting = metric(component.lifting());
  const auto jump = right - left;
  auto gradient = tabulate<dim>([&](int axis) { return (lifting * normal[axis]) * jump; });
  add_flank_gradient(gradient, slopes(0), 0, 0.5, normal, metric);
  add_flank_gradient(gradient, slopes(1), 1, 0.5, normal, metric);

  const auto mean = equations.state(result.state);
  gradient = tabulate<dim>([&](int axis) { return equations.from_trace(mean, gradient[axis]); });
  if (equations.physics.viscous) {
    const bool axisymmetric = dim == 2 && equations.physics.axisymmetric;
    const Real inverse_radius = axisymmetric ? metric(component.inverse_radius()) : Real(0.0);
    result.flux =
        result.flux - equations.diffusion(mean, mean, gradient, inverse_radius).flux(normal);
  }
  if (smoothing.active) {
    result.flux = result.flux - equations.smoothed(mean, dot(smoothing.along(normal), gradient));
  }
  return result;
}

template <class Equations, class Scalar, class Real, class Slopes, class Metric>
BOWSHOCK_INLINE FaceFlux<Scalar, Equations::variables> boundary_flux(
    const Equations& equations, BoundaryKind kind,
    const Vector<Scalar, Equations::variables>& trace,
    const Vector<Real, Equations::variables>& imposed, const Slopes& slopes, const Metric& metric,
    const Smoothing<Scalar, Real, Equations::dim>& smoothing) {
  constexpr int dim = Equations::dim;
  constexpr FaceComponent component{dim};
  const auto normal = tabulate<dim>([&](int axis) { return metric(component.normal(axis)); });
  const auto inside = equations.from_trace(trace);
  const auto inner = equations.state(inside);
  const auto boundary = equations.boundary(kind, inner, normal, imposed);
  const auto state = equations.state(boundary.state);
  const auto jump = equations.linear_jump(inner, state);
  FaceFlux<Scalar, Equations::variables> result{
      boundary.flux, inside + jump, zeros<Scalar, Equations::variables>(), boundary.state};
  // The volume's gradient lifts the jump, which is unstable without the matching flux and penalty.
  // An outlet has no jump, and a flux taken from inside would have nothing to bound it.
  const bool smoothed = smoothing.active && kind != BoundaryKind::supersonic_outlet;
  if (!equations.physics.viscous && !smoothed) return result;

  const Real lifting = metric(component.lifting());
  auto gradient = tabulate<dim>([&](int axis) { return (lifting * normal[axis]) * jump; });
  const auto traced = slopes(0);
  add_flank_gradient(gradient,
                     tabulate<dim>([&](int d) { return equations.from_trace(inner, traced[d]); }),
                     0, 1.0, normal, metric);

  auto diffusive = zeros<Scalar, Equations::variables>();
  if (equations.physics.viscous) {
    const bool axisymmetric = dim == 2 && equations.physics.axisymmetric;
    const Real inverse_radius = axisymmetric ? metric(component.inverse_radius()) : Real(0.0);
    diffusive = equations.diffusion(inner, state, gradient, inverse_radius).flux(normal);
  }
  if (smoothed) {
    diffusive = diffusive + equations.smoothed(inner, dot(smoothing.along(normal), gradient));
  }
  result.diffusive = -1.0 * equations.boundary_diffusion(kind, state, normal, imposed, diffusive);
  result.flux = result.flux + result.diffusive;
  return result;
}

}  // namespace bowshock
