#include "physics/real_gas/mixture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "physics/real_gas/collisions.hpp"

namespace bowshock {
namespace {

// A fit's specific heat, enthalpy and entropy over the gas constant.
double heat_of(const NasaFit& a, double t) {
  return (a[0] / t + a[1]) / t + a[2] + t * (a[3] + t * (a[4] + t * (a[5] + t * a[6])));
}
double enthalpy_of(const NasaFit& a, double t) {
  return -a[0] / t + a[1] * std::log(t) + a[7] +
         t * (a[2] + t * (a[3] / 2 + t * (a[4] / 3 + t * (a[5] / 4 + t * a[6] / 5))));
}
double entropy_of(const NasaFit& a, double t) {
  return -(0.5 * a[0] / t + a[1]) / t + a[2] * std::log(t) + a[8] +
         t * (a[3] + t * (a[4] / 2 + t * (a[5] / 3 + t * a[6] / 4)));
}

/// `fit`, with the enthalpy and entropy of `other` at `t`.
NasaFit joined(NasaFit fit, const NasaFit& other, double t) {
  fit[7] += enthalpy_of(other, t) - enthalpy_of(fit, t);
  fit[8] += entropy_of(other, t) - entropy_of(fit, t);
  return fit;
}

/// A species' fits without steps between them, and with one more at each end.
class WholeRange {
 public:
  explicit WholeRange(const Species& species) : ends_(species.temperatures) {
    const auto continued = [](const NasaFit& fit, double t, double least_heat) {
      return joined({0.0, 0.0, std::max(heat_of(fit, t), least_heat)}, fit, t);
    };
    fits_ = {continued(species.fits.front(), ends_.front(), 2.5)};
    for (std::size_t i = 0; i < species.fits.size(); ++i)
      fits_.push_back(joined(species.fits[i], fits_.back(), ends_[i]));
    fits_.push_back(continued(fits_.back(), ends_.back(), heat_of(fits_.front(), 1.0)));
  }

  [[nodiscard]] const NasaFit& above(double t) const {
    return fits_[std::upper_bound(ends_.begin(), ends_.end(), t) - ends_.begin()];
  }
  [[nodiscard]] double heat(double t) const { return heat_of(above(t), t); }

 private:
  std::vector<double> ends_;
  std::vector<NasaFit> fits_;
};

/// Over the gas constant. The excitation keeps a little specific heat in the coldest gas, so that
/// it has a temperature there too.
double rigid_heat_of(const Species& species, const WholeRange& fits) {
  constexpr double least_excitation = 1e-3;
  double heat = species.atom_count() == 1 ? 1.5 : 2.5;
  for (int kelvin = 10; kelvin <= 3000; kelvin += 10)
    heat = std::min(heat, fits.heat(kelvin) - 1.0 - least_excitation);
  if (heat > 1.4) return heat;
  throw InputError("the specific heat of " + species.name +
                   " falls below that of translation; check its `thermo` data");
}

void add_thermodynamics(Mixture& mixture, int s, const Species& species) {
  const WholeRange fits(species);
  const double r = mixture.gas_constants[s];
  const double rigid = rigid_heat_of(species, fits);
  const double latent = fits.above(0.0)[7];
  mixture.rigid_heats[s] = r * rigid;
  mixture.latent_energies[s] = r * latent;
  const double dilution = std::log(species.reference_pressure / molar_gas_constant);
  for (int i = 0; i < mixture.span_count; ++i) {
    Mixture::Span& span = mixture.spans[i];
    const NasaFit& a = fits.above(span.start);
    span.excitation[s] =
        r * Vector<double, 8>{a[7] - latent, a[2] - 1.0 - rigid, a[3] / 2, a[4] / 3,
                              a[5] / 4,      a[6] / 5,           -a[0],    a[1]};
    span.potential[s] = {a[2] - a[8] - dilution,
                         -a[3] / 2,
                         -a[4] / 6,
                         -a[5] / 12,
                         -a[6] / 20,
                         0.0,
                         a[1] + a[7],
                         1.0 - a[2],
                         -a[0] / 2,
                         a[1]};
  }
}

/// Of the harmonic oscillator that has the molecule's specific heat at 1,000 K.
double vibrational_quantum(const Species& species) {
  const double heat = WholeRange(species).heat(1000.0) - 3.5;
  double ratio = 0.1;
  while (ratio < 10.0 && square(0.5 * ratio / std::sinh(0.5 * ratio)) > heat) ratio += 0.005;
  return 1000.0 * ratio;
}

Mixture::Collision collision_of(const Species& a, const Species& b) {
  using Collision = Mixture::Collision;
  constexpr int terms = Collision::terms;
  const double ratio = a.molar_mass() / b.molar_mass();
  const double slowness =
      std::sqrt(2.0 * a.molar_mass() / ((1.0 + ratio) * M_PI * molar_gas_constant));
  Collision collision{};
  // Newton's form of the polynomials through Chebyshev's points, kept as powers throughout.
  Vector<double, terms> vanishing{1.0};
  for (int i = 0; i < terms; ++i) {
    const double x = std::cos(M_PI * (i + 0.5) / terms);
    const auto powers = tabulate<terms>([&](int j) { return std::pow(x, j); });
    const auto meet = [&](Vector<double, terms>& fit, double value) {
      fit = fit + ((value - dot(fit, powers)) / dot(vanishing, powers)) * vanishing;
    };
    const CrossSections sections = cross_sections(
        a, b,
        Collision::coldest * std::pow(Collision::hottest / Collision::coldest, 0.5 * (x + 1.0)));
    meet(collision.diffusion, (8.0 / 3.0) * slowness * sections.diffusion);
    meet(collision.viscosity, (16.0 / 5.0) * slowness * sections.viscosity);
    vanishing =
        tabulate<terms>([&](int j) { return (j > 0 ? vanishing[j - 1] : 0.0) - x * vanishing[j]; });
  }
  collision.conduction_weight = 1.0 + (1.0 - ratio) * (0.45 - 2.54 * ratio) / square(1.0 + ratio);
  const RelaxationFit fit = relaxation_fit(a, b, vibrational_quantum(a));
  collision.relaxation_offset = fit.a * fit.b + 18.42 - std::log(101325.0);
  collision.relaxation_slope = fit.a;
  return collision;
}

Mixture::Step step_of(const Reaction& reaction) {
  const auto filled_up = [](const std::vector<int>& species) {
    return tabulate<Mixture::most_partners>(
        [&](std::size_t i) { return i < species.size() ? species[i] : Mixture::none; });
  };
  Mixture::Step step{filled_up(reaction.reactants),
                     filled_up(reaction.products),
                     std::log(std::max(reaction.factor, 1e-300)),
                     reaction.exponent,
                     reaction.activation,
                     {},
                     !reaction.efficiencies.empty(),
                     reaction.is_reversible,
                     static_cast<int>(reaction.products.size() - reaction.reactants.size())};
  std::copy(reaction.efficiencies.begin(), reaction.efficiencies.end(), step.efficiencies.entries);
  return step;
}

void check_count(std::size_t count, int most, const char* what) {
  if (static_cast<int>(count) > most)
    throw InputError(fmt::format("it has {} {}, and at most {} fit", count, what, most));
}

}  // namespace

Mixture make_mixture(const Mechanism& mechanism) {
  std::set<double> starts{0.0};
  for (const Species& species : mechanism.species)
    starts.insert(species.temperatures.begin(), species.temperatures.end());
  check_count(mechanism.species.size(), Mixture::most_species, "species");
  check_count(mechanism.reactions.size(), Mixture::most_reactions, "reactions");
  check_count(starts.size() - 1, Mixture::most_spans - 1, "different ends of temperature ranges");

  Mixture mixture{};
  for (const double start : starts) mixture.spans[mixture.span_count++].start = start;
  for (int s = 0; s < static_cast<int>(mechanism.species.size()); ++s) {
    const Species& species = mechanism.species[s];
    const bool is_atom = species.atom_count() == 1;
    mixture.molar_masses[s] = species.molar_mass();
    mixture.gas_constants[s] = molar_gas_constant / species.molar_mass();
    mixture.rotations[s] = is_atom ? 0.0 : 1.0;
    mixture.recombined[s] =
        is_atom ? mechanism.find({{species.atoms.begin()->first, 2}}) : Mixture::none;
    add_thermodynamics(mixture, s, species);
    for (int r = 0; r < static_cast<int>(mechanism.species.size()); ++r)
      mixture.collisions[s][r] = collision_of(species, mechanism.species[r]);
  }
  for (const Reaction& reaction : mechanism.reactions) {
    check_count(std::max(reaction.reactants.size(), reaction.products.size()),
                Mixture::most_partners, "molecules on one side of a reaction");
    const Mixture::Step& step = mixture.steps[mixture.step_count++] = step_of(reaction);
    mixture.has_recombinations = mixture.has_recombinations || step.gain < 0;
  }
  return mixture;
}

}  // namespace bowshock
