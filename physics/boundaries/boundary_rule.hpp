#pragma once

#include "physics/fluxes/automatic.hpp"
#include "physics/physics.hpp"
#include "physics/units.hpp"

namespace bowshock {

/// What a boundary condition makes of the state inside.
template <class Scalar, int Variables>
struct BoundaryValue {
  /// The common solution, from which gradients and the diffusive flux follow.
  Vector<Scalar, Variables> state;
  /// The convective flux out of the domain.
  Vector<Scalar, Variables> flux;
};

/// The conserved variables of a state that lies in ImposedSlots.
template <int Dim, class Gas, class Imposed>
BOWSHOCK_INLINE auto imposed_state(const Gas& gas, const Imposed& imposed) {
  const auto density = imposed(ImposedSlots::number(0));
  return conserved_of(
      density, tabulate<Dim>([&](int axis) { return imposed(ImposedSlots::vector(0, axis)); }),
      gas.energy_at_pressure(density, imposed(ImposedSlots::number(1))));
}

/// One point of a boundary, whose unit normal points out of the gas. `Scalar` may carry a
/// derivative, and `Real` does not.
template <class ScalarType, class RealType, int Dim, class Gas, class Imposed>
struct BoundaryPoint {
  using Scalar = ScalarType;
  using Real = RealType;
  using Values = Conserved<Scalar, Dim>;
  using Value = BoundaryValue<Scalar, Dim + 2>;
  using Problem = RiemannProblem<Scalar, Real, Dim, Gas>;
  static constexpr int dim = Dim;

  const Physics& physics;
  /// A mixture has the composition of the gas outside.
  const Gas& gas;
  /// The gas inside for `value`, and the boundary's own state for `diffusion`.
  const typename Problem::State& state;
  const Vector<Real, Dim>& normal;
  const Imposed& imposed;

  /// The parameter at `place` in the description's numbers, in scaled units.
  [[nodiscard]] BOWSHOCK_INLINE Real number(int place) const {
    return imposed(ImposedSlots::number(place));
  }
  [[nodiscard]] BOWSHOCK_INLINE Vector<Real, Dim> vector(int place) const {
    return tabulate<Dim>([&](int axis) { return imposed(ImposedSlots::vector(place, axis)); });
  }
  /// For the role `state`.
  [[nodiscard]] BOWSHOCK_INLINE Values given_state() const {
    return imposed_state<Dim>(gas, [&](int slot) { return Scalar(imposed(slot)); });
  }

  /// A boundary whose state is known in full.
  [[nodiscard]] BOWSHOCK_INLINE Value with_state(const Values& values) const {
    return {values, gas.state(values).flux(normal)};
  }

  /// A Riemann problem with the gas `outside`, which lets each wave in or out as it travels. It
  /// uses the default flux whatever the scheme's is, since a central flux would reflect, and so
  /// would one that is scaled for slow flow. The common solution lies `outside_share` of the way to
  /// the outer state.
  [[nodiscard]] BOWSHOCK_INLINE Value against(const Values& outside, double outside_share) const {
    const auto outer = gas.state(outside);
    const Problem face{gas, state, outer, normal};
    return {state.conserved + outside_share * face.jump(), automatic_flux(face)};
  }
};

/// A boundary condition derives from this, and replaces what it needs. It also has
///   describe()     its BoundaryDescription, or several for words that kernels treat alike
///   value(point)   the BoundaryValue at a BoundaryPoint
struct BoundaryRule {
  static constexpr Carrying carrying = Carrying::free;
  /// The volume's gradient lifts the jump to the boundary's state, which is unstable without
  /// artificial viscosity's matching flux and penalty.
  static constexpr bool admits_smoothing = true;
  /// Whether a wall gives its temperature, and not its heat flux.
  static constexpr bool holds_temperature = false;

  /// What it lets in of the diffusive `flux` that its state and the gradient give.
  template <class Face>
  static BOWSHOCK_INLINE typename Face::Values diffusion(const Face& /*point*/,
                                                         const typename Face::Values& flux) {
    return flux;
  }
};

}  // namespace bowshock
