#include "io/case/read_mechanism.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <sstream>

#include "core/error.hpp"
#include "io/case/cantera_units.hpp"

namespace bowshock {
namespace {

using Node = YAML::Node;

constexpr std::uintmax_t most_bytes = 1 << 24;

[[noreturn]] void refuse(const Node& node, const std::string& fault) {
  throw YAML::Exception(node.Mark(), fault);
}

Node required(const Node& parent, const char* key) {
  if (!parent.IsMap() || !parent[key]) refuse(parent, fmt::format("`{}` is missing", key));
  return parent[key];
}

double number(const Node& node) {
  double value = 0.0;
  if (!YAML::convert<double>::decode(node, value) || !std::isfinite(value))
    refuse(node, "a number is needed");
  return value;
}

std::string text(const Node& node) {
  if (!node.IsScalar()) refuse(node, "a word or a number is needed");
  return node.Scalar();
}

/// Returns read(), whose faults it places at `node`.
template <class Read>
auto at(const Node& node, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    refuse(node, error.what());
  }
}

CanteraUnits units_in(const Node& node, CanteraUnits units) {
  if (!node.IsMap() || !node["units"]) return units;
  for (const auto& entry : node["units"]) units.set(text(entry.first), text(entry.second));
  return units;
}

std::vector<NasaFit> fits_of(const Node& thermo, const std::string& name) {
  const std::string model = text(required(thermo, "model"));
  if (model != "NASA9" && model != "NASA7")
    refuse(thermo,
           fmt::format("{} has the thermo model {}; only NASA7 and NASA9 are known", name, model));
  const std::size_t skipped = model == "NASA7" ? 2 : 0;
  std::vector<NasaFit> fits;
  for (const Node& row : required(thermo, "data")) {
    if (row.size() != 9 - skipped)
      refuse(row, fmt::format("a {} fit has {} numbers", model, 9 - skipped));
    NasaFit& fit = fits.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) fit[skipped + i] = number(row[i]);
  }
  return fits;
}

Species species_of(const Node& node, const CanteraUnits& outer) {
  const Node thermo = required(node, "thermo");
  Species species{text(required(node, "name")), {}, {}, {}, 101325.0};
  if (species.name.find_first_of(",\"<>& \t\r\n") != std::string::npos)
    refuse(node, "the name " + species.name + " cannot head a column; rename it");
  for (const auto& entry : required(node, "composition")) {
    const double count = number(entry.second);
    if (count != std::round(count) || std::abs(count) > 100.0)
      refuse(node, species.name + " needs whole numbers of atoms");
    if (count != 0.0) species.atoms[text(entry.first)] = static_cast<int>(count);
  }
  if (!(at(node, [&] { return species.molar_mass(); }) > 0.0))
    refuse(node, species.name + " has no atoms");
  species.fits = fits_of(thermo, species.name);
  for (const Node& end : required(thermo, "temperature-ranges"))
    species.temperatures.push_back(number(end));
  const std::vector<double>& ends = species.temperatures;
  if (species.fits.empty() || ends.size() != species.fits.size() + 1 || ends.front() < 2.0 ||
      !std::is_sorted(ends.begin(), ends.end()))
    refuse(thermo, "`temperature-ranges` must rise, with one more entry than `data` has");
  if (const Node given = thermo["reference-pressure"]) {
    species.reference_pressure =
        at(given, [&] { return units_in(thermo, units_in(node, outer)).pressure(text(given)); });
    if (!(species.reference_pressure > 0.0)) refuse(given, "a pressure must be positive");
  }
  if (const Node transport = node["transport"]) {
    species.potential = {1e-10 * number(required(transport, "diameter")),
                         number(required(transport, "well-depth"))};
    if (!(std::min(species.potential->diameter, species.potential->well_depth) > 0.0))
      refuse(transport, "`diameter` and `well-depth` must be positive");
  }
  return species;
}

class MechanismReader {
 public:
  explicit MechanismReader(const Node& root)
      : root_(root), phase_(first_phase(root)), units_(units_in(root, {})) {}

  Mechanism read() {
    const std::string thermo = text(required(phase_, "thermo"));
    if (thermo != "ideal-gas")
      refuse(phase_, "the phase is " + thermo + "; only ideal-gas is known");
    read_species();
    read_reactions();
    read_composition();
    return mechanism_;
  }

 private:
  /// One side of an equation.
  struct Side {
    std::vector<int> species;
    bool has_third_body = false;
    bool is_declared = true;
  };

  static Node first_phase(const Node& root) {
    const Node phases = required(root, "phases");
    if (!phases.IsSequence() || phases.size() == 0) refuse(phases, "`phases` must list a phase");
    return phases[0];
  }

  [[nodiscard]] Node section(const Node& name) const {
    if (text(name).find('/') != std::string::npos)
      refuse(name, text(name) + " is in another file; copy it into this one");
    return required(root_, text(name).c_str());
  }

  [[nodiscard]] int place_of(const std::string& name) const {
    const std::vector<std::string> names = mechanism_.species_names();
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? -1 : static_cast<int>(found - names.begin());
  }

  void add_species(const Node& from, const Node& names) {
    const auto add = [&](const Node& node) {
      if (place_of(text(required(node, "name"))) >= 0)
        refuse(node, text(node["name"]) + " is listed twice");
      mechanism_.species.push_back(species_of(node, units_));
    };
    if (!names || (names.IsScalar() && text(names) == "all")) {
      for (const Node& node : from) add(node);
      return;
    }
    for (const Node& name : names) {
      const auto found = std::find_if(from.begin(), from.end(), [&](const Node& node) {
        return text(required(node, "name")) == text(name);
      });
      if (found == from.end()) refuse(name, "no species is called " + text(name));
      add(*found);
    }
  }

  void read_species() {
    const Node listed = phase_["species"];
    if (!listed || !listed.IsSequence() || listed.size() == 0 || !listed[0].IsMap())
      return add_species(required(root_, "species"), listed);
    for (const Node& source : listed) {
      for (const auto& entry : source) add_species(section(entry.first), entry.second);
    }
  }

  void read_reactions() {
    const auto add = [&](const Node& from, const std::string& rule) {
      if (rule != "all" && rule != "declared-species" && rule != "none")
        refuse(phase_, "`reactions` is " + rule + ", which is unknown");
      for (const Node& node : from) {
        if (rule != "none") add_reaction(node, rule == "all");
      }
    };
    const Node listed = phase_["reactions"];
    if (!phase_["kinetics"] || text(phase_["kinetics"]) == "none") return;
    if (!listed || listed.IsScalar()) {
      if (root_["reactions"]) add(root_["reactions"], listed ? text(listed) : "all");
      return;
    }
    for (const Node& source : listed) {
      if (source.IsScalar()) add(section(source), "all");
      if (!source.IsMap()) continue;
      for (const auto& entry : source) add(section(entry.first), text(entry.second));
    }
  }

  [[nodiscard]] Side side_of(const Node& node, const std::string& terms) const {
    Side side;
    std::istringstream stream(terms);
    double count = 1.0;
    for (std::string word; stream >> word;) {
      char* end = nullptr;
      const double value = std::strtod(word.c_str(), &end);
      if (word == "+") continue;
      if (*end == '\0' && place_of(word) < 0) {
        if (!(value >= 1.0 && value <= 9.0) || value != std::round(value))
          refuse(node, "a reaction needs whole numbers of molecules");
        count = value;
        continue;
      }
      side.has_third_body = side.has_third_body || word == "M";
      side.is_declared = side.is_declared && (word == "M" || place_of(word) >= 0);
      if (word != "M")
        side.species.insert(side.species.end(), static_cast<std::size_t>(count), place_of(word));
      count = 1.0;
    }
    if (side.species.empty()) refuse(node, "a side of the reaction is empty");
    return side;
  }

  static void check_kind(const Node& node, const std::string& equation) {
    const std::string type = node["type"]                               ? text(node["type"])
                             : equation.find("(+") != std::string::npos ? "falloff"
                                                                        : "elementary";
    if (type != "elementary" && type != "three-body" && type != "Arrhenius" &&
        type != "three-body-Arrhenius")
      refuse(node,
             fmt::format("{} is of the type {}; only elementary and three-body reactions are known",
                         equation, type));
    if (node["orders"]) refuse(node, equation + " has its own `orders`; only mass action is known");
  }

  void check_balance(const Node& node, const Reaction& reaction) const {
    std::map<std::string, int> gain;
    for (const auto& [side, sign] : {std::pair{&reaction.reactants, -1}, {&reaction.products, 1}}) {
      for (const int s : *side) {
        for (const auto& [element, count] : mechanism_.species[s].atoms)
          gain[element] += sign * count;
      }
    }
    for (const auto& [element, count] : gain) {
      if (count != 0) refuse(node, text(node["equation"]) + " does not conserve " + element);
    }
  }

  [[nodiscard]] std::vector<double> efficiencies_of(const Node& node) const {
    const auto efficiency = [](const Node& given) {
      if (number(given) < 0.0) refuse(given, "an efficiency cannot be negative");
      return number(given);
    };
    const Node usual = node["default-efficiency"];
    std::vector<double> efficiencies(mechanism_.species.size(), usual ? efficiency(usual) : 1.0);
    const Node skips = phase_["skip-undeclared-third-bodies"];
    if (!node["efficiencies"]) return efficiencies;
    for (const auto& entry : node["efficiencies"]) {
      const int s = place_of(text(entry.first));
      if (s >= 0) efficiencies[s] = efficiency(entry.second);
      if (s < 0 && !(skips && skips.as<bool>()))
        refuse(entry.first, "the third body " + text(entry.first) + " is not in the phase");
    }
    return efficiencies;
  }

  void add_reaction(const Node& node, bool must_be_declared) {
    const std::string equation = text(required(node, "equation"));
    const std::size_t arrow = equation.find_first_of("<=");
    const std::size_t after = equation.find_first_not_of("<=>", arrow);
    if (after == std::string::npos)
      refuse(node, equation + " needs <=>, = or => between its sides");
    const auto side = [&](const std::string& terms) {
      return side_of(node, terms.substr(0, terms.find("(+")));
    };
    const Side left = side(equation.substr(0, arrow));
    const Side right = side(equation.substr(after));
    if (!left.is_declared || !right.is_declared) {
      if (must_be_declared) refuse(node, equation + " has a species that is not in the phase");
      return;
    }
    check_kind(node, equation);
    if (left.has_third_body != right.has_third_body)
      refuse(node, equation + " needs M on both sides");

    const Node rate = required(node, "rate-constant");
    const auto part = [&](int place, const char* key) {
      return rate.IsSequence() && rate.size() == 3 ? rate[place] : required(rate, key);
    };
    const CanteraUnits units = units_in(rate, units_in(node, units_));
    const int order = static_cast<int>(left.species.size()) + (left.has_third_body ? 1 : 0);
    Reaction reaction{left.species, right.species,
                      at(rate, [&] { return units.rate_factor(text(part(0, "A")), order); }),
                      number(part(1, "b")),
                      at(rate, [&] { return units.activation(text(part(2, "Ea"))); })};
    if (reaction.factor < 0.0)
      refuse(rate, equation + " has a negative A, which is not known here");
    if (left.has_third_body) reaction.efficiencies = efficiencies_of(node);
    if (!left.has_third_body && node["efficiencies"])
      refuse(node, equation + " has `efficiencies`; write its third body as M");
    reaction.is_reversible = equation.substr(arrow, after - arrow) != "=>";
    check_balance(node, reaction);
    mechanism_.reactions.push_back(reaction);
  }

  /// A table of amounts, or text such as "N2: 0.79, O2: 0.21".
  void read_amounts(const Node& given, bool is_by_moles) {
    std::string list = given.IsScalar() ? text(given) : "";
    for (std::size_t i = list.find(':'); i != std::string::npos; i = list.find(':', i + 1))
      list.insert(i + 1, " ");
    std::vector<double>& shares = mechanism_.composition;
    shares.assign(mechanism_.species.size(), 0.0);
    for (const auto& entry : given.IsScalar() ? YAML::Load("{" + list + "}") : given) {
      const int s = place_of(text(entry.first));
      if (s < 0 || number(entry.second) < 0.0)
        refuse(given, "the phase's state cannot hold that " + text(entry.first));
      shares[s] = number(entry.second) * (is_by_moles ? mechanism_.species[s].molar_mass() : 1.0);
    }
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    if (!(sum > 0.0)) refuse(given, "the phase's state is empty");
    for (double& share : shares) share /= sum;
  }

  /// The phase's own, or else that of the built-in gas with the same species.
  void read_composition() {
    for (const std::string key : {"X", "mole-fractions", "Y", "mass-fractions"}) {
      if (phase_["state"] && phase_["state"][key])
        return read_amounts(phase_["state"][key], key == "X" || key == "mole-fractions");
    }
    for (const Mechanism& known : {five_species_air(), two_species_nitrogen()}) {
      std::vector<double> shares;
      std::set<int> matched;
      for (const Species& species : mechanism_.species) {
        const int s = known.find(species.atoms);
        matched.insert(s);
        shares.push_back(s < 0 ? 0.0 : known.composition[s]);
      }
      if (matched.count(-1) == 0 && matched.size() == known.species.size() &&
          shares.size() == matched.size())
        mechanism_.composition = shares;
    }
  }

  const Node root_;
  const Node phase_;
  CanteraUnits units_;
  Mechanism mechanism_;
};

}  // namespace

Mechanism read_mechanism(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!is_regular_file(file, ignored) || file_size(file, ignored) > most_bytes)
    throw InputError("it is no plain file of at most 16 MiB");
  try {
    return MechanismReader(YAML::LoadFile(file.string())).read();
  } catch (const YAML::Exception& error) {
    throw InputError(error.mark.is_null()
                         ? "it is no mechanism in Cantera's YAML: " + error.msg
                         : fmt::format("at its line {}, {}", error.mark.line + 1, error.msg));
  }
}

}  // namespace bowshock
