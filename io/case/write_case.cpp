#include "io/case/write_case.hpp"

#include <fmt/core.h>

#include "io/case/keys.hpp"
#include "physics/flow_state.hpp"
#include "physics/units.hpp"

namespace bowshock::case_file {
namespace {

KeyValues values_in(Draft& draft, const std::set<std::string>& kinds) {
  KeyValues values;
  for (const Table& table : tables_of(draft)) {
    for (const Key& key : table.keys) {
      if (kinds.count(table.kind) > 0 && key.condition.holds && !key.field.show().empty())
        values[table.kind + "." + key.name] = key.field.show();
    }
  }
  return values;
}

}  // namespace

KeyValues gas_constants(Draft& draft) {
  KeyValues values = values_in(draft, {"gas"});
  // A name only stands for the constants.
  values.erase("gas.name");
  return values;
}

KeyValues resolved_scheme(Draft draft) {
  Settings& settings = draft.result.settings;
  settings.scheme.cutoff_mach = cutoff_mach(settings);
  settings.shock.subsonic = captures_in_subsonic_gas(settings);
  return values_in(draft, {"scheme", "shock"});
}

std::string filled_in_case(Draft& draft) {
  std::string text = std::string(filled_in_heading) + "\n";
  for (const Table& table : tables_of(draft)) {
    std::string body;
    for (const Key& key : table.keys) {
      const std::string value = key.field.show();
      if (key.condition.holds && !value.empty()) body += key.name + " = " + value + "\n";
    }
    if (body.empty()) continue;
    text += "\n[" + header(table.kind, table.name) + "]\n" + body;
    if (table.kind == "freestream") {
      const FlowState stream =
          flow_state(draft.result.settings.gas, draft.result.settings.freestream);
      text += fmt::format("# That is {:g} kg/m³, {:g} Pa, {:g} K, {:g} m/s and Mach {:g}.\n",
                          stream.density, stream.pressure, stream.temperature,
                          norm(stream.velocity), stream.mach);
    }
  }
  return text;
}

std::string key_reference() {
  Draft defaults("");
  defaults.boundaries.emplace_back().settings.name = "NAME";
  defaults.result.output.lines.push_back({"NAME"});

  std::string text;
  for (const Table& table : tables_of(defaults)) {
    text += fmt::format("\n### [{}]\n\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n",
                        header(table.kind, table.name));
    for (const Key& key : table.keys) {
      const std::string value = key.field.show();
      const std::string shown = value.empty() ? "none" : "`" + value + "`";
      const std::string& when = key.condition.text;
      text += fmt::format("| `{}` | {} | {} | {}{} |\n", key.name, key.field.takes,
                          key.default_note.empty() ? shown : key.default_note, key.help,
                          when.empty() ? "" : " Applies only " + when + ".");
    }
  }
  return text;
}

}  // namespace bowshock::case_file
