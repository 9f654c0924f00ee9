// The keys of a boundary's table, which follow from the descriptions of the conditions.

#include <algorithm>

#include "io/case/keys.hpp"

namespace bowshock::case_file {
namespace {

/// Adds `addition` unless the text has it already.
void append(std::string& text, const std::string& separator, const std::string& addition) {
  if (text.find(addition) == std::string::npos) text += (text.empty() ? "" : separator) + addition;
}

/// Several types may share a key.
class BoundaryKeys {
 public:
  explicit BoundaryKeys(BoundaryType own) : own_(own) {}

  /// Of `type`. Its condition says whether the case's physics has a use for it.
  void add(BoundaryType type, Key key) {
    auto known = std::find_if(keys_.begin(), keys_.end(),
                              [&](const Key& other) { return other.name == key.name; });
    if (known == keys_.end()) known = keys_.insert(known, {key.name, key.field, "", {false, ""}});
    append(known->help, " ", key.help);
    append(known->default_note, "; ", key.default_note);
    append(known->condition.text, ", ",
           (known->condition.text.empty() ? "to `" : "`") + type->word + "`");
    known->condition.holds |= type == own_ && key.condition.holds;
  }

  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }

 private:
  BoundaryType own_;
  std::vector<Key> keys_;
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

void add_parameters(BoundaryKeys& keys, BoundaryType type, BoundaryInput& input,
                    const Draft& draft) {
  const Condition gas{!draft.is_scalar(), ""};
  for (const Parameter<Expression>& each : type->numbers) {
    keys.add(type, {each.key, maybe(formula, input.number(each.key), range_of(each.quality)),
                    each.help, gas, each.preset_note});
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
    for_each_carried(draft, [&](const Carried& carried, const Condition& condition) {
      keys.add(type,
               {carried.name, maybe(formula, boundary.state.carried[carried.name], any_number),
                carried.help, condition, "free stream"});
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
  table.keys.insert(table.keys.end(), keys.keys().begin(), keys.keys().end());
  return table;
}

}  // namespace bowshock::case_file
