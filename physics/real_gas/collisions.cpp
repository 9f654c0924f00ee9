#include "physics/real_gas/collisions.hpp"

#include <cmath>
#include <set>

#include "core/error.hpp"

namespace bowshock {
namespace {

using Pair = std::pair<std::string, std::string>;

/// Such as "NO", whatever a file calls it.
std::string formula_of(const Species& species) {
  std::string formula;
  for (const auto& [element, count] : species.atoms)
    formula += element + (count > 1 ? std::to_string(count) : "");
  return formula;
}

/// Cubics in ln T for the logarithm of each section in square angstroms, highest power first. They
/// are hyStrath's fits to the tables of Wright, Bose, Palmer and Levin (AIAA J. 43, 2005).
const std::map<Pair, std::array<std::array<double, 4>, 2>>& wright_fits() {
  static const std::map<Pair, std::array<std::array<double, 4>, 2>> fits{
      {{"N2", "N2"},
       {{{-6.0614558e-3, 1.2689102e-1, -1.0616948, 6.6964843},
         {-7.630399e-3, 1.6878089e-1, -1.4004234, 7.669855}}}},
      {{"O2", "O2"},
       {{{-8.068265e-4, 1.660248e-2, -3.1472774e-1, 4.9499264},
         {-6.2931612e-3, 1.4624645e-1, -1.3006927, 7.4992513}}}},
      {{"N", "N2"},
       {{{-1.0796249e-2, 2.2656509e-1, -1.7910602, 8.3053658},
         {-8.3493693e-3, 1.7808911e-1, -1.4466155, 7.5665289}}}},
      {{"N", "O2"},
       {{{-1.1453028e-3, 1.265414e-2, -2.2435218e-1, 4.34642},
         {-1.0608832e-3, 1.1782595e-2, -2.1246301e-1, 4.4374802}}}},
      {{"N", "N"},
       {{{-9.6083779e-3, 2.0938971e-1, -1.7386904, 8.1193385},
         {-7.7439615e-3, 1.7129007e-1, -1.4809088, 7.6631705}}}},
      {{"O", "N2"},
       {{{-2.7244269e-3, 6.9587171e-2, -7.9538667e-1, 6.0081675},
         {-8.3110691e-3, 1.9617877e-1, -1.7205427, 8.3141667}}}},
      {{"O", "O2"},
       {{{-4.8405803e-3, 1.0297688e-1, -9.6876576e-1, 6.4237308},
         {-3.7969686e-3, 7.6789981e-2, -7.3056809e-1, 5.8277146}}}},
      {{"O", "N"},
       {{{-7.8147689e-3, 1.6792705e-1, -1.4308628, 7.4163099},
         {-5.0478143e-3, 1.0236186e-1, -9.0058935e-1, 6.0974576}}}},
      {{"O", "O"},
       {{{-6.4040535e-3, 1.4629949e-1, -1.3892121, 7.645084},
         {-4.2451096e-3, 9.6820337e-2, -9.9770795e-1, 6.7252814}}}},
      {{"NO", "N2"},
       {{{-1.9295666e-3, 2.7995735e-2, -3.1588514e-1, 4.8583178},
         {-6.8237776e-3, 1.4360616e-1, -1.192224, 7.1255313}}}},
      {{"NO", "O2"},
       {{{-6.443384e-4, 8.537858e-3, -2.3225102e-1, 4.7337048},
         {-6.8508672e-3, 1.5524564e-1, -1.3479583, 7.6027952}}}},
      {{"NO", "N"},
       {{{-1.5770918e-3, 1.9578381e-2, -2.7873624e-1, 4.6006394},
         {-1.4719259e-3, 1.8446968e-2, -2.6460411e-1, 4.6923679}}}},
      {{"NO", "O"},
       {{{-1.0885815e-3, 1.1883688e-2, -2.1844909e-1, 4.324299},
         {-1.0066279e-3, 1.1029264e-2, -2.0671266e-1, 4.4145469}}}},
      {{"NO", "NO"},
       {{{0.0, -1.1056066e-2, -5.921625e-2, 4.2841708},
         {-7.4942466e-3, 1.6626193e-1, -1.4107027, 7.7448991}}}}};
  return fits;
}

/// The correlations of Neufeld, Janzen and Aziz (J. Chem. Phys. 57, 1972).
CrossSections of_potentials(const LennardJones& a, const LennardJones& b, double temperature) {
  const double t = temperature / std::sqrt(a.well_depth * b.well_depth);
  const double area = M_PI * std::pow(0.5 * (a.diameter + b.diameter), 2);
  return {area * (1.06036 * std::pow(t, -0.15610) + 0.19300 * std::exp(-0.47635 * t) +
                  1.03587 * std::exp(-1.52996 * t) + 1.76474 * std::exp(-3.89411 * t)),
          area * (1.16145 * std::pow(t, -0.14874) + 0.52487 * std::exp(-0.77320 * t) +
                  2.16178 * std::exp(-2.43787 * t))};
}

}  // namespace

CrossSections cross_sections(const Species& a, const Species& b, double temperature) {
  // Wright's sections between N2 and O2 would put air's conductivity up to 11% above the measured
  // one. The mean of their own diameters meets it.
  if (std::set{formula_of(a), formula_of(b)} == std::set<std::string>{"N2", "O2"}) {
    const CrossSections first = cross_sections(a, a, temperature);
    const CrossSections second = cross_sections(b, b, temperature);
    const auto mean = [](double x, double y) {
      return std::pow(0.5 * (std::sqrt(x) + std::sqrt(y)), 2);
    };
    return {mean(first.diffusion, second.diffusion), mean(first.viscosity, second.viscosity)};
  }
  auto found = wright_fits().find({formula_of(a), formula_of(b)});
  if (found == wright_fits().end()) found = wright_fits().find({formula_of(b), formula_of(a)});
  if (found != wright_fits().end()) {
    const auto section = [x = std::log(temperature)](const std::array<double, 4>& fit) {
      return 1e-20 * std::exp(((fit[0] * x + fit[1]) * x + fit[2]) * x + fit[3]);
    };
    return {section(found->second[0]), section(found->second[1])};
  }
  if (a.potential && b.potential) return of_potentials(*a.potential, *b.potential, temperature);
  throw InputError("no collision integrals are known between " + a.name + " and " + b.name +
                   "; give each a `transport` entry with its diameter and well-depth");
}

RelaxationFit relaxation_fit(const Species& molecule, const Species& partner, double quantum) {
  // Table 1 of Park (1993).
  static const std::map<Pair, RelaxationFit> measured{
      {{"N2", "N2"}, {221.0, 0.0290}}, {{"N2", "O2"}, {229.0, 0.0295}},
      {{"N2", "NO"}, {225.0, 0.0293}}, {{"N2", "N"}, {180.0, 0.0262}},
      {{"N2", "O"}, {72.4, 0.015}},    {{"O2", "N2"}, {134.0, 0.0295}},
      {{"O2", "O2"}, {138.0, 0.0300}}, {{"O2", "NO"}, {136.0, 0.0298}},
      {{"O2", "N"}, {72.4, 0.015}},    {{"O2", "O"}, {47.7, 0.059}},
      {{"NO", "N2"}, {49.5, 0.042}},   {{"NO", "O2"}, {49.5, 0.042}},
      {{"NO", "NO"}, {49.5, 0.042}},   {{"NO", "N"}, {49.5, 0.042}},
      {{"NO", "O"}, {49.5, 0.042}}};
  const auto found = measured.find({formula_of(molecule), formula_of(partner)});
  if (found != measured.end()) return found->second;
  const double grams = 1e3 / (1.0 / molecule.molar_mass() + 1.0 / partner.molar_mass());
  return {1.16e-3 * std::sqrt(grams) * std::pow(quantum, 4.0 / 3.0), 0.015 * std::pow(grams, 0.25)};
}

}  // namespace bowshock
