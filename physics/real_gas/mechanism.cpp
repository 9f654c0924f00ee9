#include "physics/real_gas/mechanism.hpp"

#include "core/error.hpp"

namespace bowshock {

int Species::atom_count() const {
  int count = 0;
  for (const auto& entry : atoms) count += entry.second;
  return count;
}

double Species::molar_mass() const {
  // IUPAC's conventional atomic weights.
  static const std::map<std::string, double> weights{
      {"H", 1.008},  {"He", 4.002602}, {"C", 12.011}, {"N", 14.007},
      {"O", 15.999}, {"Ne", 20.1797},  {"Ar", 39.95}};
  double mass = 0.0;
  for (const auto& [element, count] : atoms) {
    if (weights.count(element) == 0) {
      throw InputError("the species " + name + " holds " + (element == "E" ? "a charge" : element) +
                       "; only neutral species of H, He, C, N, O, Ne and Ar are known");
    }
    mass += 1e-3 * count * weights.at(element);
  }
  return mass;
}

std::vector<std::string> Mechanism::species_names() const {
  std::vector<std::string> names;
  for (const Species& each : species) names.push_back(each.name);
  return names;
}

int Mechanism::find(const std::map<std::string, int>& atoms) const {
  for (std::size_t s = 0; s < species.size(); ++s) {
    if (species[s].atoms == atoms) return static_cast<int>(s);
  }
  return -1;
}

Mechanism five_species_air() {
  enum { n2, o2, no, n, o };
  const std::vector<double> ranges{200.0, 1000.0, 6000.0, 20000.0};
  return {{{"N2",
            {{"N", 2}},
            ranges,
            {{2.210371497e4, -3.81846182e2, 6.08273836, -8.53091441e-3, 1.384646189e-5,
              -9.62579362e-9, 2.519705809e-12, 7.10846086e2, -1.076003744e1},
             {5.87712406e5, -2.239249073e3, 6.06694922, -6.1396855e-4, 1.491806679e-7,
              -1.923105485e-11, 1.061954386e-15, 1.283210415e4, -1.586640027e1},
             {8.31013916e8, -6.42073354e5, 2.020264635e2, -3.065092046e-2, 2.486903333e-6,
              -9.70595411e-11, 1.437538881e-15, 4.93870704e6, -1.67209974e3}}},
           {"O2",
            {{"O", 2}},
            ranges,
            {{-3.42556342e4, 4.84700097e2, 1.119010961, 4.29388924e-3, -6.83630052e-7,
              -2.0233727e-9, 1.039040018e-12, -3.39145487e3, 1.84969947e1},
             {-1.037939022e6, 2.344830282e3, 1.819732036, 1.267847582e-3, -2.188067988e-7,
              2.053719572e-11, -8.19346705e-16, -1.689010929e4, 1.738716506e1},
             {4.9752943e8, -2.866106874e5, 6.69035225e1, -6.16995902e-3, 3.016396027e-7,
              -7.4214166e-12, 7.27817577e-17, 2.293554027e6, -5.53062161e2}}},
           {"NO",
            {{"N", 1}, {"O", 1}},
            ranges,
            {{-1.143916503e4, 1.536467592e2, 3.43146873, -2.668592368e-3, 8.48139912e-6,
              -7.68511105e-9, 2.386797655e-12, 9.09821441e3, 6.72872549},
             {2.239018716e5, -1.289651623e3, 5.43393603, -3.6560349e-4, 9.88096645e-8,
              -1.416076856e-11, 9.38018462e-16, 1.750317656e4, -8.50166909},
             {-9.57530354e8, 5.91243448e5, -1.384566826e2, 1.694339403e-2, -1.007351096e-6,
              2.912584076e-11, -3.29510935e-16, -4.67750124e6, 1.242081216e3}}},
           {"N",
            {{"N", 1}},
            ranges,
            {{0.0, 0.0, 2.5, 0.0, 0.0, 0.0, 0.0, 5.61046378e4, 4.193905036},
             {8.87650138e4, -1.0712315e2, 2.362188287, 2.916720081e-4, -1.7295151e-7,
              4.01265788e-11, -2.677227571e-15, 5.69735133e4, 4.865231506},
             {5.47518105e8, -3.10757498e5, 6.91678274e1, -6.84798813e-3, 3.8275724e-7,
              -1.098367709e-11, 1.277986024e-16, 2.550585618e6, -5.848769753e2}}},
           {"O",
            {{"O", 1}},
            ranges,
            {{-7.9536113e3, 1.607177787e2, 1.966226438, 1.01367031e-3, -1.110415423e-6,
              6.5175075e-10, -1.584779251e-13, 2.840362437e4, 8.40424182},
             {2.619020262e5, -7.29872203e2, 3.31717727, -4.28133436e-4, 1.036104594e-7,
              -9.43830433e-12, 2.725038297e-16, 3.39242806e4, -6.67958535e-1},
             {1.779004264e8, -1.082328257e5, 2.810778365e1, -2.975232262e-3, 1.854997534e-7,
              -5.79623154e-12, 7.191720164e-17, 8.89094263e5, -2.181728151e2}}}},
          {{{n2}, {n, n}, 7.0e15, -1.6, 113200.0, {1.0, 1.0, 1.0, 30.0 / 7.0, 30.0 / 7.0}},
           {{o2}, {o, o}, 2.0e15, -1.5, 59500.0, {1.0, 1.0, 1.0, 5.0, 5.0}},
           {{no}, {n, o}, 5.0e9, 0.0, 75500.0, {1.0, 1.0, 22.0, 22.0, 22.0}},
           {{n2, o}, {no, n}, 6.4e11, -1.0, 38400.0},
           {{no, o}, {o2, n}, 8.4e6, 0.0, 19450.0}},
          {0.767, 0.233, 0.0, 0.0, 0.0}};
}

Mechanism two_species_nitrogen() {
  const Mechanism air = five_species_air();
  const int atom = air.find({{"N", 1}});
  Reaction dissociation = air.reactions.front();
  dissociation.products = {1, 1};
  dissociation.efficiencies = {1.0, dissociation.efficiencies[atom]};
  return {{air.species.front(), air.species[atom]}, {dissociation}, {1.0, 0.0}};
}

}  // namespace bowshock
