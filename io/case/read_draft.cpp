#include "io/case/read_draft.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "io/case/constants.hpp"
#include "io/case/keys.hpp"
#include "mesh/import/structured_grid.hpp"

namespace bowshock::case_file {
namespace {

constexpr std::size_t max_sections = 5000;

std::vector<std::string> key_names(const Table& table) {
  std::vector<std::string> names;
  for (const Key& key : table.keys) names.push_back(key.name);
  return names;
}

/// "it belongs in [solver]", for a key under the wrong header.
std::string where_it_belongs(const std::string& name, const std::vector<Table>& tables) {
  std::vector<std::string> homes;
  for (const Table& table : tables) {
    for (const Key& key : table.keys) {
      if (key.name == name) homes.push_back("[" + table.kind + "]");
    }
  }
  return homes.empty() ? "" : "it belongs in " + join(homes, " or ");
}

/// Empty if the key took the value.
std::string assign(const Key& key, const Value& value, const Constants& constants) {
  const std::vector<std::string>& words = key.field.words;
  const bool may_be_formula =
      key.field.is_numeric && std::count(words.begin(), words.end(), value.text) == 0;
  try {
    if (key.field.set(may_be_formula ? constants.spelt_out(value) : value)) return "";
  } catch (const InputError& error) {
    return std::string("is refused: ") + error.what();
  }
  const std::string meant = nearest(value.text, key.field.words);
  const std::string given = to_toml(value);
  return fmt::format("is {}, but takes {}{}",
                     given.size() > 80 ? given.substr(0, 80) + "..." : given, key.field.takes,
                     meant.empty() || value.text.empty() ? "" : "; " + suggest(meant, {meant}));
}

void read_section(const Section& section, const Table& table, const std::vector<Table>& others,
                  const Constants& constants, Draft& draft) {
  const std::string prefix = header(table.kind, table.name);
  draft.lines[prefix] = section.line;
  for (const Entry& entry : section.entries) draft.lines[prefix + "." + entry.key] = entry.line;
  const auto refuse = [&](const Entry& entry, const std::string& fault) {
    draft.error(prefix + "." + entry.key, fault);
    draft.faulty_tables.insert(prefix);
  };

  // In the table's order, so that gas.name comes before the keys that override it.
  for (const Key& key : table.keys) {
    for (const Entry& entry : section.entries) {
      const std::string fault = entry.key == key.name ? assign(key, entry.value, constants) : "";
      if (!fault.empty()) refuse(entry, fault);
    }
  }
  const std::vector<std::string> names = key_names(table);
  for (const Entry& entry : section.entries) {
    if (std::find(names.begin(), names.end(), entry.key) != names.end()) continue;
    std::string advice = where_it_belongs(entry.key, others);
    if (entry.value.kind == Value::Kind::table && !table.name.empty()) {
      advice = "a name with a dot in it goes in quotes";
    }
    refuse(entry, "is an unknown key; " + (advice.empty() ? suggest(entry.key, names) : advice));
  }
}

void refuse_section(const Section& section, const std::vector<Table>& tables, Draft& draft) {
  if (section.table.empty()) {
    for (const Entry& entry : section.entries) {
      const std::string home = where_it_belongs(entry.key, tables);
      draft.problems.error(entry.line,
                           fmt::format("{} is outside any table; {}", entry.key,
                                       home.empty() ? "a table starts with a header such "
                                                      "as [mesh] or [boundary.NAME]"
                                                    : home));
    }
    return;
  }
  std::vector<std::string> kinds{"boundary", "line", "constants"};
  for (const Table& table : tables) kinds.push_back(table.kind);
  std::string advice = suggest(section.table, kinds);
  if (section.table == "boundary" || section.table == "line") {
    advice = fmt::format("give each a name, as in [{}.NAME]", section.table);
  } else if (std::find(kinds.begin(), kinds.end(), section.table) != kinds.end()) {
    advice = fmt::format("[{}] has no tables within it", section.table);
  }
  draft.problems.error(section.line, fmt::format("[{}] is an unknown table; {}",
                                                 header(section.table, section.name), advice));
  draft.faulty_tables.insert(nearest(section.table, kinds));
}

void read_sections(const std::vector<Section>& sections, Draft& draft) {
  const std::vector<Table> tables = tables_of(draft);
  const Constants constants(sections, draft.problems);
  for (const Section& section : sections) {
    const bool is_named = !section.name.empty();
    const auto table = std::find_if(tables.begin(), tables.end(), [&](const Table& known) {
      return known.kind == section.table;
    });
    if (is_named && section.table == "boundary") {
      draft.boundaries.emplace_back().settings.name = section.name;
      read_section(section, boundary_table(draft.boundaries.back(), draft), tables, constants,
                   draft);
    } else if (is_named && section.table == "line") {
      draft.result.output.lines.push_back({section.name});
      read_section(section, line_table(draft.result.output.lines.back()), tables, constants, draft);
    } else if (!is_named && table != tables.end()) {
      read_section(section, *table, tables, constants, draft);
    } else if (!Constants::is_table(section)) {
      refuse_section(section, tables, draft);
    }
  }
}

void resolve_mesh(Draft& draft) {
  MeshSource& mesh = draft.result.mesh;
  if (draft.mesh_file.empty() == draft.body_file.empty()) {
    if (!draft.body_file.empty()) {
      draft.error(
          "mesh.body",
          "and mesh.file are both given; remove one (on the command line, by --set mesh.file= )");
    } else if (draft.is_sound("mesh")) {
      draft.error("mesh.file", "is missing; name the mesh in [mesh], or a shape in mesh.body");
    }
    draft.faulty_tables.insert("mesh");
    return;
  }
  const bool is_grown = draft.result.is_grown = !draft.body_file.empty();
  std::string& name = is_grown ? draft.body_file : draft.mesh_file;
  mesh.file = draft.result.file.parent_path() / name;
  std::error_code ignored;
  // A path typed on the command line is likely to be relative to the shell's folder.
  if (draft.line(is_grown ? "mesh.body" : "mesh.file") == command_line &&
      !exists(mesh.file, ignored)) {
    mesh.file = name;
  }
  name = absolute(mesh.file, ignored);

  // A case that goes by a grid's own names has no use for those of a map.
  for (const BoundaryInput& boundary : draft.boundaries) {
    const std::string& own = boundary.settings.name;
    for (int side = 0; side < 6; ++side) {
      if (own.substr(own.rfind('-') + 1) == block_side_name(side)) mesh.takes_map = false;
    }
  }

  if (!draft.curve_walls.value_or(false)) return;
  for (const BoundaryInput& boundary : draft.boundaries) {
    const BoundarySettings& wall = boundary.settings;
    if (is_wall(wall.type) && !wall.has_true_normal()) {
      mesh.curve.push_back(wall.name);
    }
  }
}

void check_lines(Draft& draft) {
  for (const LineSample& line : draft.result.output.lines) {
    const std::string table = header("line", line.name);
    if (draft.is_sound(table) && !(draft.has(table + ".from") && draft.has(table + ".to"))) {
      draft.error(table, "needs both of its ends, from and to");
    }
  }
}

void warn_of_idle_keys(Draft& draft) {
  for (const Table& table : tables_of(draft)) {
    for (const Key& key : table.keys) {
      const std::string path = header(table.kind, table.name) + "." + key.name;
      if (!key.condition.holds && draft.has(path)) {
        draft.warning(path, "has no effect: it applies only " + key.condition.text);
      }
    }
  }
}

}  // namespace

Draft read_draft(const std::string& text, const std::filesystem::path& file,
                 const std::vector<std::string>& overrides) {
  Draft draft(file.empty() ? "the case" : file.string());
  draft.result.file = file;
  draft.result.overrides = overrides;
  const std::vector<Section> sections = parse_document(text, overrides, draft.problems);
  if (sections.size() > max_sections) {
    throw InputError(fmt::format("{}: a case may hold {} tables", file.string(), max_sections));
  }
  read_sections(sections, draft);

  resolve_gas(draft);
  resolve_turbulence(draft);
  resolve_freestream(draft);
  resolve_initial_state(draft);
  resolve_boundaries(draft);
  resolve_numerics(draft);
  resolve_mesh(draft);
  check_lines(draft);
  warn_of_idle_keys(draft);
  return draft;
}

}  // namespace bowshock::case_file
