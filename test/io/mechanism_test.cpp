#include <gmock/gmock.h>

#include <fstream>
#include <random>

#include "core/error.hpp"
#include "io/case/read_draft.hpp"
#include "io/case/read_mechanism.hpp"
#include "io/case/write_case.hpp"
#include "physics/real_gas/kinetics.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "physics/real_gas/transport.hpp"
#include "test/support/cases.hpp"
#include "test/support/files.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// The middle range of the built-in nitrogen, under other names.
const std::string nitrogen = R"(units: {length: cm, quantity: mol, activation-energy: K}
phases:
- {name: gas, thermo: ideal-gas, species: [molecule, atom], kinetics: gas}
species:
- name: atom
  composition: {N: 1}
  thermo:
    model: NASA9
    reference-pressure: 1 bar
    temperature-ranges: [1000, 6000]
    data:
    - [88765.0138, -107.12315, 2.362188287, 2.916720081e-4, -1.7295151e-7, 4.01265788e-11,
       -2.677227571e-15, 56973.5133, 4.865231506]
- name: molecule
  composition: {N: 2}
  transport: {model: gas, geometry: linear, diameter: 3.621, well-depth: 97.53}
  thermo:
    model: NASA9
    reference-pressure: 1.0e5
    temperature-ranges: [1000, 6000]
    data:
    - [587712.406, -2239.249073, 6.06694922, -6.1396855e-4, 1.491806679e-7, -1.923105485e-11,
       1.061954386e-15, 12832.10415, -15.86640027]
reactions:
- equation: molecule + M <=> 2 atom + M
  rate-constant: {A: 7.0e21, b: -1.6, Ea: 113200}
  efficiencies: {atom: 4.2857143}
)";

std::string with(std::string text, const std::string& old_part, const std::string& new_part) {
  return text.replace(text.find(old_part), old_part.size(), new_part);
}

struct MechanismFile : testing::Test {
  Mechanism read(const std::string& text) const {
    std::ofstream(scratch / "gas.yaml", std::ios::binary) << text;
    return read_mechanism(scratch / "gas.yaml");
  }

  static double rate_of(const Mechanism& mechanism) {
    return production_rates<false>(make_mixture(mechanism), Vector<double, 2>{0.1, 0.003}, 5000.0,
                                   0.0)[1];
  }

  ScratchDirectory scratch;
};

TEST_F(MechanismFile, GivesTheSameRatesHoweverItIsWritten) {
  const std::string rate = "{A: 7.0e21, b: -1.6, Ea: 113200}";
  std::string from_windows = "\xEF\xBB\xBF";
  for (const char letter : nitrogen)
    from_windows += letter == '\n' ? "\r\n" : std::string(1, letter);
  const std::string in_si_units =
      with(nitrogen, "units: {length: cm, quantity: mol, activation-energy: K}", "");
  for (const std::string& text :
       {nitrogen, from_windows, with(nitrogen, rate, "[7.0e21, -1.6, 224.9515 kcal/mol]"),
        with(in_si_units, rate, "{A: 7.0e18, b: -1.6, Ea: 9.411972e8}"),
        with(in_si_units, rate, "{A: 7.0e21 cm^3/mol/s, b: -1.6, Ea: 9.754821 eV}"),
        with(with(nitrogen, "molecule + M <=> 2 atom + M", "2 molecule = atom + atom + molecule"),
             "  efficiencies: {atom: 4.2857143}",
             "- {equation: molecule + atom <=> 3 atom, rate-constant: [3.0e22, -1.6, 113200]}")}) {
    const Mechanism mechanism = read(text);
    EXPECT_NEAR(rate_of(mechanism) / rate_of(two_species_nitrogen()), 1.0, 1e-4) << text;
    EXPECT_THAT(mechanism.composition, testing::ElementsAre(1.0, 0.0));
  }
}

TEST_F(MechanismFile, RefusesWhatItLacksByNameAndLine) {
  const auto refusal_of = [&](const std::string& old_part, const std::string& new_part) {
    return refusal([&] { reacting_gas(read(with(nitrogen, old_part, new_part)), 2); });
  };
  EXPECT_THAT(refusal_of("  efficiencies", "  type: pressure-dependent-Arrhenius\n  efficiencies"),
              AllOf(HasSubstr("pressure-dependent-Arrhenius"), HasSubstr("line 25")));
  EXPECT_THAT(refusal_of("molecule + M <=> 2 atom + M", "molecule (+M) <=> 2 atom (+M)"),
              HasSubstr("falloff"));
  EXPECT_THAT(refusal_of("2 atom", "atom"), HasSubstr("does not conserve N"));
  EXPECT_THAT(refusal_of("{N: 1}", "{N: 1, E: -1}"), HasSubstr("a charge"));
  EXPECT_THAT(refusal_of("NASA9", "Shomate"), AllOf(HasSubstr("Shomate"), HasSubstr("line 8")));
  EXPECT_THAT(refusal_of("[molecule, atom], kinetics: gas", "[molecule]"),
              HasSubstr("it has 1 species, and this build solves for 2 or 5"));
  EXPECT_THAT(refusal_of("cm", "furlong"), HasSubstr("furlong"));
  EXPECT_THAT(refusal_of("4.2857143", "-4"), AllOf(HasSubstr("negative"), HasSubstr("line 27")));
  for (const auto& [right, wrong] : {std::pair{"7.0e21", "7.0e21 cm^6/mol^2/s"},
                                     {"113200", "225 kcal"},
                                     {"length: cm", "length: ms"},
                                     {"1 bar", "1 J"}})
    EXPECT_THAT(refusal_of(right, wrong), HasSubstr("does not fit")) << wrong;
}

TEST_F(MechanismFile, SurvivesRandomDamage) {
  std::mt19937 random(7);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string text = nitrogen;
    text.replace(random() % text.size(), random() % 12,
                 std::string(random() % 2, "[]{}:-,0 \nM"[random() % 11]));
    try {
      make_mixture(read(text));
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(Transport, OfOtherSpeciesFollowsTheirPotentials) {
  Species argon{"Ar", {{"Ar", 1}}, {200.0, 6000.0}, {{0.0, 0.0, 2.5}}, 1e5, {{3.33e-10, 136.5}}};
  const Mixture mixture = make_mixture({{argon, argon}, {}});
  // Measured at 300 K.
  const auto transport = transport_of(mixture, Vector<double, 2>{0.5, 0.5}, 300.0);
  EXPECT_NEAR(transport.viscosity / 2.27e-5, 1.0, 0.03);
  EXPECT_NEAR(transport.conductivity / 0.0178, 1.0, 0.03);
}

case_file::Draft reacting_case(std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), "gas.model=reacting");
  case_file::Draft draft = case_file::read_draft(cylinder_case, "/cases/case.toml", overrides);
  draft.problems.throw_errors();
  return draft;
}

TEST(ReactingCase, TakesACompositionAndWritesItBack) {
  case_file::Draft draft = reacting_case(
      {"freestream.mass_fractions={ N2 = 0.5, O = 0.5 }", "boundary.wall.catalysis=full",
       "boundary.wall.slip=maxwell", "freestream.vibrational_temperature=900"});
  EXPECT_NEAR(draft.result.settings.freestream.pressure, 1e-3 * 200.0 * 0.5 * (296.797 + 519.686),
              1e-3);
  EXPECT_EQ(draft.boundaries[2].settings.numbers.at("catalysis")({}), 1.0);
  EXPECT_TRUE(draft.boundaries[2].settings.slips());
  const std::string filled_in = filled_in_case(draft);
  case_file::Draft again = case_file::read_draft(filled_in, "/cases/case.toml", {});
  EXPECT_EQ(filled_in_case(again), filled_in);
  EXPECT_THAT(again.problems.warnings(), testing::IsEmpty());
}

TEST(ReactingCase, NamesTheKeyAtFault) {
  for (const auto& [given, fault] : std::vector<std::pair<std::string, std::string>>{
           {"freestream.mass_fractions={ N2 = 0.7, O2 = 0.2 }",
            "freestream.mass_fractions sum to 0.9"},
           {"initial.mass_fractions={ N2 = 0.9, Ar = 0.1 }", "initial.mass_fractions names \"Ar\""},
           {"boundary.inflow.mass_fractions={ N2 = 1.5, O2 = -0.5 }",
            "boundary.inflow.mass_fractions gives O2"},
           {"boundary.wall.catalysis=2", "boundary.wall.catalysis is 2"},
           {"boundary.wall.catalysis=fully", "\"full\""},
           {"gas.mechanism=air11", "gas.mechanism is \"air11\""},
           {"gas.name=argon", "gas.mechanism is missing"}}) {
    EXPECT_THAT(refusal([&given = given] { reacting_case({given}); }), HasSubstr(fault));
  }
}

}  // namespace
}  // namespace bowshock::test
