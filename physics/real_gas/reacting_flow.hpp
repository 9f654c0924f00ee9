#pragma once

#include "physics/flow.hpp"
#include "physics/real_gas/kinetics.hpp"
#include "physics/real_gas/mixture_gas.hpp"

namespace bowshock {

template <int Count, int Temperatures>
struct ReactingExtras : NoExtras {
  static constexpr int count = Count - 1 + Temperatures - 1;
  static constexpr int shares = Count - 1;
  static constexpr bool has_source = true;
};

/// A Flow of `Count` species that react, with one or two temperatures.
///
/// It carries every species but the first, which is the rest of the density, and then the energy of
/// vibration if that has its own temperature. Its energy is the thermal and kinetic one alone. The
/// total is a fixed sum of the variables, so it is conserved all the same, and the pressure is not
/// a small difference of large energies.
template <int Dim, int Count, int Temperatures>
struct ReactingFlow
    : Flow<Dim, MixtureGas<Count, Temperatures>, ReactingExtras<Count, Temperatures>> {
  using Base = Flow<Dim, MixtureGas<Count, Temperatures>, ReactingExtras<Count, Temperatures>>;
  using Base::carried;
  using Base::energy;
  using Base::extend;
  using Base::first_carried;
  using Base::gas;
  using Base::gas_part;
  using Base::physics;
  using Base::species_of;
  using Base::variables;
  template <class Scalar>
  using Values = Vector<Scalar, variables>;
  template <class Scalar>
  using State = CarryingState<Scalar, Dim, carried, MixtureGas<Count, Temperatures>>;
  template <class Scalar>
  using PerSpecies = Vector<Scalar, Count>;

  static constexpr bool reacts = true;
  static constexpr bool vibrates = Temperatures == 2;
  /// Its place among what is carried, if it `vibrates`.
  static constexpr int vibration = carried - 1;

  template <class Scalar>
  BOWSHOCK_INLINE auto composed(const PerSpecies<Scalar>& fractions) const {
    return ComposedGas<Scalar, Count, Temperatures>(physics, fractions);
  }

  /// In SI units. All species share any energy that a polynomial has taken below the coldest gas's,
  /// so that relaxation and diffusion go on restoring it.
  template <class Scalar>
  BOWSHOCK_INLINE Excitement<Scalar, Count> excitement(const State<Scalar>& state) const {
    const Scalar held = physics.tables.energy() * state.fraction(vibration);
    auto found = vibration_of(gas().mixture(), state.fractions, held);
    const Scalar deficit = held - dot(state.fractions, found.energies);
    found.energies = tabulate<Count>([&](int s) { return found.energies[s] + deficit; });
    return found;
  }

  template <class Scalar>
  BOWSHOCK_INLINE Scalar stored_energy(const State<Scalar>& state) const {
    const Scalar latent = gas().latent_energy(state.fractions) -
                          physics.tables.stream_latent / physics.tables.energy();
    return vibrates ? latent + state.fraction(vibration) : latent;
  }

  template <class Scalar, class Gradient, class Real>
  BOWSHOCK_INLINE typename Base::template Diffusion<Scalar> diffusion(
      const State<Scalar>& state, const State<Scalar>& medium, const Gradient& gradient,
      const Real& inverse_radius) const {
    const auto transport = gas().transport(medium);
    const auto enthalpies = gas().enthalpies(medium);
    const Scalar conduction = transport.conductivity * state.volume / state.gas_constant;
    auto excited = zeros<Scalar, Count>();
    if constexpr (vibrates) excited = (1.0 / physics.tables.energy()) * excitement(state).energies;

    typename Base::template Diffusion<Scalar> result{
        {transport.viscosity, state, medium,
         on_demand([&](int axis) { return gas_part(gradient[axis]); }),
         [](const Scalar&, const Scalar&) { return Scalar(0.0); }, physics.axisymmetric,
         inverse_radius},
        {}};
    BOWSHOCK_UNROLL
    for (int axis = 0; axis < Dim; ++axis) {
      const Values<Scalar> slope = gradient[axis];
      const auto species = species_of(slope);
      const auto slopes = state.volume * (species - slope[0] * state.fractions);
      const auto spreading = transport.spreading(state.fractions, slopes);
      result.conduction[axis] = conduction * (slope[energy] * (1.0 / traced_pressure) -
                                              state.temperature * gas().gas_constant(species)) +
                                dot(enthalpies, spreading);
      BOWSHOCK_UNROLL
      for (int s = 1; s < Count; ++s) result.spreading[s - 1][axis] = spreading[s];
      if constexpr (vibrates) {
        // This needs no gradient of the vibrational temperature, which a cold gas hardly defines.
        const Scalar warming = state.volume * (slope[first_carried + vibration] -
                                               state.fraction(vibration) * slope[0]) -
                               dot(excited, slopes);
        result.spreading[vibration][axis] =
            transport.excitation_diffusion * warming + dot(excited, spreading);
      }
    }
    return result;
  }

  template <class Real>
  BOWSHOCK_INLINE Real diffusivity(const State<Real>& state) const {
    const auto transport = gas().transport(state);
    Real largest =
        larger((4.0 / 3.0) * transport.viscosity, transport.conductivity / state.specific_heat);
    for (int s = 0; s < Count; ++s) largest = larger(largest, transport.diffusion[s]);
    return largest * state.volume;
  }

  /// Molecules form and break with the mean energy of vibration.
  template <class Scalar>
  BOWSHOCK_INLINE Values<Scalar> reaction_rates(const State<Scalar>& state,
                                                const Plain<Scalar>& cell_size = 0.0) const {
    const GasTables& units = physics.tables;
    const auto densities = (units.density * state.density()) * state.fractions;
    const Scalar kelvin = units.temperature * gas().temperature(state);
    Excitement<Scalar, Count> excited{kelvin, zeros<Scalar, Count>()};
    if constexpr (vibrates) excited = excitement(state);
    const Plain<Scalar> delay = (physics.reaction_delay / units.speed) * cell_size;
    const double scale = 1.0 / units.viscosity();
    const auto formed = scale * production_rates<vibrates>(*units.mixture, densities, kelvin,
                                                           excited.temperature, delay);
    auto rates = zeros<Scalar, variables>();
    BOWSHOCK_UNROLL
    for (int s = 1; s < Count; ++s) rates[first_carried + s - 1] = formed[s];
    rates[energy] = -gas().latent_energy(formed);
    if constexpr (vibrates) {
      const Scalar gain =
          (scale * relaxation_rate(*units.mixture, densities, kelvin, excited.energies, delay) +
           dot(formed, excited.energies)) *
          (1.0 / units.energy());
      rates[first_carried + vibration] = gain;
      rates[energy] = rates[energy] - gain;
    }
    return rates;
  }

  template <class Scalar, class Gradient, class Real>
  BOWSHOCK_INLINE Values<Scalar> source(const State<Scalar>& state, const Gradient& /*gradient*/,
                                        const SourceInputs<Scalar, Real>& inputs) const {
    Values<Scalar> rates = inputs.weight * reaction_rates(state, inputs.cell_size);
    if (Dim == 2 && physics.axisymmetric) rates[2] = Base::radial_source(state, inputs);
    return rates;
  }

  /// The slot of vibration holds its temperature, or zero for that of the gas.
  template <class Imposed>
  BOWSHOCK_INLINE auto imposed_values(const Imposed& imposed) const {
    const auto fractions = imposed_fractions(imposed);
    const auto own = imposed_state<Dim>(composed(species_in(fractions)), imposed);
    return extend(own, [&](int k) { return own[0] * fractions[k]; });
  }

  template <class Scalar, class Real, class Imposed>
  BOWSHOCK_INLINE BoundaryValue<Scalar, variables> boundary(int rule, const State<Scalar>& inside,
                                                            const Vector<Real, Dim>& normal,
                                                            const Imposed& imposed) const {
    const Carrying how = carrying_of(rule);
    auto outside = inside.volume * inside.amounts;
    if (how == Carrying::upwind || how == Carrying::fixed)
      outside = promote<Scalar>(imposed_fractions(imposed));
    return Base::boundary_of(composed(species_in(outside)), rule, inside, normal, imposed,
                             [&](int k) { return outside[k]; });
  }

  /// A wall gives the fluxes of what is carried, from the molecules that strike it.
  template <class Scalar, class Real, class Imposed>
  BOWSHOCK_INLINE Values<Scalar> boundary_diffusion(int rule, const State<Scalar>& wall,
                                                    const Vector<Real, Dim>& normal,
                                                    const Imposed& imposed,
                                                    Values<Scalar> flux) const {
    const auto own_gas = composed(wall.fractions);
    if (carrying_of(rule) != Carrying::no_slip)
      return Base::boundary_diffusion_of(own_gas, rule, wall, normal, imposed, flux);

    const auto enthalpies = gas().enthalpies(wall);
    flux[energy] = flux[energy] - dot(enthalpies, species_of(flux));
    Values<Scalar> result = Base::boundary_diffusion_of(own_gas, rule, wall, normal, imposed, flux);

    const auto released = recombination(wall, imposed(ImposedSlots::number(NoSlipWall::catalysis)));
    BOWSHOCK_UNROLL
    for (int s = 1; s < Count; ++s) result[first_carried + s - 1] = released[s];
    Scalar stored = gas().latent_energy(released);
    const bool is_isothermal = holds_temperature(rule);
    if constexpr (vibrates) {
      const auto settled = gas().excitations_at(
          is_isothermal ? Scalar(imposed(ImposedSlots::number(IsothermalWall::temperature)))
                        : gas().temperature(wall));
      const Scalar struck = impact_share(imposed(ImposedSlots::number(NoSlipWall::accommodation))) *
                            square_root(wall.density() * gas().smooth_pressure(wall));
      result[first_carried + vibration] =
          dot(settled, released) +
          struck * (dot(settled, wall.fractions) - wall.fraction(vibration));
      stored = stored + result[first_carried + vibration];
    }
    // Any other wall has given the whole of its heat flux.
    result[energy] = result[energy] + (is_isothermal ? dot(enthalpies, released) : -stored);
    return result;
  }

  template <class Scalar>
  BOWSHOCK_INLINE WallValues<Scalar, Dim> wall_values(const Values<Scalar>& flux,
                                                      const Values<Scalar>& diffusive,
                                                      const Values<Scalar>& values) const {
    const State<Scalar> wall = Base::state(values);
    WallValues<Scalar, Dim> result = Base::wall_values_at(wall, flux, diffusive);
    const auto species = species_of(diffusive);
    const Scalar latent = gas().latent_energy(species);
    result.heat_flux = result.heat_flux + latent;
    result.heat_of_diffusion = latent + dot(gas().enthalpies(wall), species);
    if constexpr (vibrates) {
      const Scalar with_species = dot(gas().excitations_at(wall.temperature), species);
      result.heat_flux = result.heat_flux + diffusive[first_carried + vibration];
      result.heat_of_diffusion = result.heat_of_diffusion + with_species;
      result.heat_of_vibration = diffusive[first_carried + vibration] - with_species;
    }
    return result;
  }

 private:
  template <class Scalar>
  static BOWSHOCK_INLINE PerSpecies<Scalar> species_in(const Vector<Scalar, carried>& fractions) {
    return Base::split(Scalar(1.0), [&](int k) { return fractions[k]; });
  }

  template <class Imposed>
  BOWSHOCK_INLINE auto imposed_fractions(const Imposed& imposed) const {
    auto fractions = tabulate<carried>([&](int k) { return imposed(ImposedSlots::carried(k)); });
    if constexpr (vibrates) {
      const auto species = species_in(fractions);
      const auto own = imposed(ImposedSlots::number(1)) /
                       (imposed(ImposedSlots::number(0)) * gas().gas_constant(species));
      const auto& given = fractions[vibration];
      fractions[vibration] = dot(species, gas().excitations_at(select(given < 1e-300, own, given)));
    }
    return fractions;
  }

  /// Times the density and the root of RT, this is the mass flux that strikes a wall and is kept
  /// with the chance `share`. What is kept makes the gas drift towards the wall (Motz and Wise
  /// 1960).
  template <class Real>
  static BOWSHOCK_INLINE Real impact_share(const Real& share) {
    return ::sqrt(2.0 / M_PI) * share / (2.0 - share);
  }

  /// The mass flux of each species from a wall on which atoms pair up with this `efficiency`.
  template <class Scalar, class Real>
  BOWSHOCK_INLINE PerSpecies<Scalar> recombination(const State<Scalar>& wall,
                                                   const Real& efficiency) const {
    const Mixture& mixture = gas().mixture();
    const Scalar struck =
        impact_share(efficiency) * wall.density() *
        square_root(gas().temperature(wall) * (1.0 / physics.tables.specific_heat()));
    auto released = zeros<Scalar, Count>();
    BOWSHOCK_KEEP_ROLLED
    for (int s = 0; s < Count; ++s) {
      const int molecule = mixture.recombined[s];
      if (molecule == Mixture::none) continue;
      released[s] = (-::sqrt(mixture.gas_constants[s])) * struck * wall.fractions[s];
      released[molecule] = released[molecule] - released[s];
    }
    return released;
  }
};

}  // namespace bowshock
