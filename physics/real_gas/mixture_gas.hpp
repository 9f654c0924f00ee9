#pragma once

#include "physics/physics.hpp"
#include "physics/real_gas/transport.hpp"

namespace bowshock {

template <class Scalar, int Dim, int Count>
struct MixtureState : GasState<Scalar, Dim> {
  /// Per volume.
  Scalar internal;
  Scalar temperature;
  Vector<Scalar, Count> fractions;
  /// Each species' share of the internal energy, per mass.
  Vector<Scalar, Count> energies;
  Scalar gas_constant;
  /// At constant volume.
  Scalar specific_heat;
};

template <class Scalar, int Count, int Temperatures>
class ComposedGas;

/// `Count` species as a gas of frozen composition. Its energy is the thermal one: it leaves out
/// what is latent in the species, and with two temperatures their excitation too. See PerfectGas
/// for what each member means.
template <int Count, int Temperatures>
class MixtureGas {
 public:
  static constexpr bool is_perfect = false;
  template <class Scalar, int Dim>
  using State = MixtureState<Scalar, Dim, Count>;
  template <class Scalar>
  using Composed = ComposedGas<Scalar, Count, Temperatures>;

  BOWSHOCK_INLINE explicit MixtureGas(const Physics& physics)
      : units_(physics.tables), floor_(physics.gas.temperature_floor) {}

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar raw_temperature(const State<Scalar, Dim>& s) const {
    return s.temperature;
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar temperature(const State<Scalar, Dim>& s) const {
    return floor_ + rounded_ramp(s.temperature - floor_, floor_);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar floored_pressure(const State<Scalar, Dim>& s) const {
    return s.density() * s.gas_constant * temperature(s);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar smooth_pressure(const State<Scalar, Dim>& s) const {
    return floored_pressure(s);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar sound_squared(const State<Scalar, Dim>& s) const {
    return isentropic_exponent(s) * s.gas_constant * temperature(s);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar sound_speed(const State<Scalar, Dim>& s) const {
    return square_root(sound_squared(s));
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar isentropic_exponent(const State<Scalar, Dim>& s) const {
    return 1.0 + pressure_per_energy(s);
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar pressure_per_energy(const State<Scalar, Dim>& s) const {
    return s.gas_constant / s.specific_heat;
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar internal_energy(const State<Scalar, Dim>& s) const {
    return s.internal;
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar viscosity(const State<Scalar, Dim>& s) const {
    return transport(s).viscosity;
  }

  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Scalar pressure_change(const State<Scalar, Dim>& s,
                                         const Conserved<Scalar, Dim>& change,
                                         const Vector<Scalar, Count>& species) const {
    const Scalar heating =
        change[Dim + 1] - kinetic_energy_change(s.velocity, change) - dot(s.energies, species);
    return pressure_per_energy(s) * heating + gas_constant(species) * s.temperature;
  }

  /// In scaled units, and with one temperature with all of the conductivity.
  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Transport<Scalar, Count> transport(const State<Scalar, Dim>& s) const {
    const auto si = transport_of(mixture(), s.fractions, units_.temperature * temperature(s));
    const double scale = 1.0 / units_.viscosity();
    Scalar conductivity = si.conductivity * (1.0 / units_.specific_heat());
    if constexpr (Temperatures == 1)
      conductivity =
          conductivity + si.excitation_diffusion * (s.specific_heat - rigid_heat(s.fractions));
    return {scale * si.viscosity, scale * conductivity, scale * si.diffusion,
            scale * si.excitation_diffusion};
  }

  /// Each species' thermal enthalpy per mass.
  template <class Scalar, int Dim>
  BOWSHOCK_INLINE Vector<Scalar, Count> enthalpies(const State<Scalar, Dim>& s) const {
    const Scalar scaled = s.temperature * (1.0 / units_.specific_heat());
    return tabulate<Count>(
        [&](int i) { return s.energies[i] + mixture().gas_constants[i] * scaled; });
  }

  template <class Scalar>
  BOWSHOCK_INLINE Vector<Scalar, Count> excitations_at(const Scalar& temperature) const {
    return (1.0 / units_.energy()) *
           excitations<Count>(mixture(), units_.temperature * temperature);
  }

  // These three are linear in the fractions, so they serve for changes and fluxes too.
  template <class Scalar>
  BOWSHOCK_INLINE Scalar gas_constant(const Vector<Scalar, Count>& fractions) const {
    return weigh(fractions, mixture().gas_constants) * (1.0 / units_.specific_heat());
  }
  template <class Scalar>
  BOWSHOCK_INLINE Scalar rigid_heat(const Vector<Scalar, Count>& fractions) const {
    return weigh(fractions, mixture().rigid_heats) * (1.0 / units_.specific_heat());
  }
  template <class Scalar>
  BOWSHOCK_INLINE Scalar latent_energy(const Vector<Scalar, Count>& fractions) const {
    return weigh(fractions, mixture().latent_energies) * (1.0 / units_.energy());
  }

  [[nodiscard]] BOWSHOCK_INLINE const Mixture& mixture() const { return *units_.mixture; }

 protected:
  const GasTables& units_;
  double floor_;
};

/// The same with its mass fractions, which it needs to make a state.
template <class Scalar, int Count, int Temperatures>
class ComposedGas : public MixtureGas<Count, Temperatures> {
  using Base = MixtureGas<Count, Temperatures>;
  using Base::units_;

 public:
  BOWSHOCK_INLINE ComposedGas(const Physics& physics, const Vector<Scalar, Count>& fractions)
      : Base(physics), fractions_(fractions) {}

  template <int Size>
  BOWSHOCK_INLINE auto state(const Vector<Scalar, Size>& conserved) const {
    const Scalar energy = (conserved[Size - 1] - kinetic_energy(conserved)) * (1.0 / conserved[0]);
    const Scalar heat = this->rigid_heat(fractions_);
    if constexpr (Temperatures == 2) {
      return with_temperature(conserved, energy / heat, zeros<Scalar, Count>());
    } else {
      const auto found = excitement_of(this->mixture(), fractions_, units_.specific_heat() * heat,
                                       units_.energy() * energy,
                                       units_.temperature * value_of(energy) / value_of(heat));
      return with_temperature(conserved, found.temperature * (1.0 / units_.temperature),
                              (1.0 / units_.energy()) * found.energies);
    }
  }

  template <int Size>
  BOWSHOCK_INLINE auto traced_state(const Vector<Scalar, Size>& traced) const {
    const Scalar temperature =
        traced[Size - 1] / (double{traced_pressure} * traced[0] * this->gas_constant(fractions_));
    auto excited = zeros<Scalar, Count>();
    if constexpr (Temperatures == 1) excited = this->excitations_at(temperature);
    auto result = with_temperature(traced, temperature, excited);
    result.conserved[Size - 1] = result.internal + kinetic_energy(traced);
    return result;
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar energy_at_pressure(const Scalar& density,
                                                          const Scalar& pressure) const {
    return energy_at_temperature(density, pressure / (density * this->gas_constant(fractions_)));
  }

  [[nodiscard]] BOWSHOCK_INLINE Scalar energy_at_temperature(const Scalar& density,
                                                             const Scalar& temperature) const {
    Scalar energy = this->rigid_heat(fractions_) * temperature;
    if constexpr (Temperatures == 1)
      energy = energy + dot(fractions_, this->excitations_at(temperature));
    return density * energy;
  }

 private:
  template <int Size>
  BOWSHOCK_INLINE MixtureState<Scalar, Size - 2, Count> with_temperature(
      const Vector<Scalar, Size>& conserved, const Scalar& temperature,
      [[maybe_unused]] const Vector<Scalar, Count>& excited) const {
    const Mixture& mixture = this->mixture();
    const double per_heat = 1.0 / units_.specific_heat();
    Scalar heat = this->rigid_heat(fractions_);
    Scalar energy = heat * temperature;
    auto energies =
        tabulate<Count>([&](int s) { return (per_heat * mixture.rigid_heats[s]) * temperature; });
    if constexpr (Temperatures == 1) {
      energy = energy + dot(fractions_, excited);
      energies = energies + excited;
      heat = heat + per_heat * dot(fractions_, excitation_heats<Count>(
                                                   mixture, units_.temperature * temperature));
    }
    const Scalar volume = 1.0 / conserved[0];
    const Scalar constant = this->gas_constant(fractions_);
    return {
        {conserved, volume, volume * momentum_of(conserved), conserved[0] * constant * temperature},
        conserved[0] * energy,
        temperature,
        fractions_,
        energies,
        constant,
        heat};
  }

  Vector<Scalar, Count> fractions_;
};

}  // namespace bowshock
