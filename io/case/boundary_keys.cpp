// The keys of a boundary's table, which follow from the descriptions of the conditions.

#include <algorithm>
#include <set>

#include "io/case/keys.hpp"

namespace bowshock::case_file {
namespace {

std::string listed(const std::vector<BoundaryType>& types) {
  std::string text;
  for (const BoundaryType type : types) text += (text.empty() ? "`" : ", `") + type->word + "`";
  return text;
}

/// Several types may share a key, and mean different things by it.
class BoundaryKeys {
 public:
  explicit BoundaryKeys(BoundaryType own) : own_(own) {}

  /// Of `type`. Its condition says whether the case's physics has a use for it.
  void add(BoundaryType type, const Key& key) {
    auto known = std::find_if(meanings_.begin(), meanings_.end(), [&](const Meaning& other) {
      return other.key.name == key.name && other.key.help == key.help;
    });
    if (known == meanings_.end()) known = meanings_.insert(known, {key, {}});
    known->types.push_back(type);
    if (type == own_ && key.condition.holds) usable_.insert(key.name);
  }

  /// One for each name, whose help adds any other meanings to the first.
  [[nodiscard]] std::vector<Key> keys() const {
    std::vector<Key> keys;
    for (const auto& [key, types] : meanings_) {
      const auto first =
          std::find_if(keys.begin(), keys.end(),
                       [name = key.name](const Key& other) { return other.name == name; });
      if (first == keys.end()) {
        keys.push_back(key);
        keys.back().condition = {usable_.count(key.name) > 0,
                                 "to " + listed(types) + key.condition.text};
      } else {
        first->help += " At " + listed(types) + " (" + key.default_note + "): " + key.help;
        first->condition.text += ", " + listed(types);
      }
    }
    return keys;
  }

 private:
  struct Meaning {
    Key key;
    std::vector<BoundaryType> types;
  };

  BoundaryType own_;
  std::vector<Meaning> meanings_;
  std::set<std::string> usable_;
};

void add_state(BoundaryKeys& keys, BoundaryType type, StateInput& state, const Draft& draft) {
  const Condition gas{!draft.is_scalar(), ""};
  keys.add(type,
           {"density", maybe(formula, state.density, positive), "In kg/m³.", gas, "free stream"});
  keys.add(type, {"pressure", maybe(formula, state.pressure, positive), "Static, in Pa.", gas,
                  "free stream"});
  keys.add(type, {"temperature", maybe(formula, state.temperature, positive),
                  "In K; stands for density or pressure.", gas, "none"});
  keys.add(type, {"velocity", maybe(formulas, state.velocity), "In m/s.", gas, "free stream"});
  keys.add(type,
           {"value", formula(state.value), "The scalar of advection-diffusion.", {!gas.holds, ""}});
}

std::string gases_with(int temperatures) {
  if (temperatures == 0) return "";
  return temperatures == 1 ? ", and to a reacting gas" : ", and to a gas with two temperatures";
}

Field field_of(const Parameter<Expression>& parameter, std::optional<Expression>& variable) {
  Field numbers = maybe(formula, variable, range_of(parameter.quality));
  if (parameter.words.empty()) return numbers;
  std::vector<std::string> spellings;
  for (const auto& entry : parameter.words) spellings.push_back(entry.first);
  const Field words = word(
      spellings, [&](std::size_t index) { variable = parameter.words[index].second; },
      [&] {
        return variable && variable->is_constant() ? word_for((*variable)({}), parameter.words)
                                                   : "";
      });
  if (parameter.quality == Quality::word) return words;
  // A misspelt word is no formula.
  numbers.set = [set = numbers.set, spellings](const Value& value) {
    return (value.text.empty() || nearest(value.text, spellings).empty()) && set(value);
  };
  return either(words, numbers);
}

void add_parameters(BoundaryKeys& keys, BoundaryType type, BoundaryInput& input,
                    const Draft& draft) {
  const Condition gas{!draft.is_scalar(), ""};
  for (const Parameter<Expression>& each : type->numbers) {
    keys.add(type, {each.key,
                    field_of(each, input.number(each.key)),
                    each.help,
                    {gas.holds && draft.temperatures() >= each.least_temperatures,
                     gases_with(each.least_temperatures)},
                    each.preset_note});
  }
  for (const Parameter<VectorExpression>& each : type->vectors) {
    Field field = maybe(formulas, input.vector(each.key));
    if (each.key == "normal")
      field = either(choice(input.settings.reconstruct_normal, Words<bool>{{"reconstruct", true}}),
                     field);
    keys.add(type, {each.key, field, each.help, gas, each.preset_note});
  }
}

}  // namespace

Range range_of(Quality quality) {
  if (quality == Quality::share) return from(0, 1);
  if (quality == Quality::fraction) return above(0, 1);
  return quality == Quality::positive ? positive : any_number;
}

Table boundary_table(BoundaryInput& boundary, const Draft& draft) {
  BoundarySettings& settings = boundary.settings;
  Words<BoundaryType> words;
  BoundaryKeys keys(settings.type);
  for (const BoundaryType type : boundary_types()) {
    words.emplace_back(type->word, type);
    if (imposes_state(type)) add_state(keys, type, boundary.state, draft);
  }
  for (const BoundaryType type : boundary_types()) {
    add_parameters(keys, type, boundary, draft);
    if (!type->lets_values_in()) continue;
    for (Key& key : mixture_keys(boundary.state.mixture, draft)) {
      key.condition.text = ", and " + key.condition.text;
      keys.add(type, key);
    }
    for_each_carried(draft, [&](const Carried& carried, const Condition& condition) {
      keys.add(type, {carried.name,
                      maybe(formula, boundary.state.carried[carried.name], any_number),
                      carried.help,
                      {condition.holds, ""},
                      "free stream"});
    });
  }
  keys.add("periodic",
           {"partner",
            text(settings.partner),
            "The boundary that this one is a translation of; it needs no table of its own.",
            {},
            "required"});

  Table table{"boundary",
              settings.name,
              {{"type", choice(settings.type, words), "The condition.", {}, "required"}}};
  for (const Key& key : keys.keys()) table.keys.push_back(key);
  return table;
}

}  // namespace bowshock::case_file
