#include "io/case/document.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cctype>

#include "core/error.hpp"

namespace bowshock::case_file {
namespace {

/// toml++ recurses once for each part of a dotted key, without limit; this bounds its stack.
constexpr std::ptrdiff_t max_full_stops = 10000;

Line line_of(const toml::node& node) { return static_cast<Line>(node.source().begin.line); }

Value convert(const toml::node& node) {
  Value value;
  if (const auto* flag = node.as_boolean()) {
    value.kind = Value::Kind::flag;
    value.flag = flag->get();
  } else if (const auto* whole = node.as_integer()) {
    value.number = static_cast<double>(whole->get());
  } else if (const auto* real = node.as_floating_point()) {
    value.number = real->get();
  } else if (const auto* text = node.as_string()) {
    value.kind = Value::Kind::text;
    value.text = text->get();
  } else if (const auto* list = node.as_array()) {
    value.kind = Value::Kind::list;
    for (const toml::node& item : *list) value.items.push_back(convert(item));
  } else if (const auto* table = node.as_table()) {
    value.kind = Value::Kind::table;
    for (const auto& [key, item] : *table) {
      value.names.emplace_back(key.str());
      value.items.push_back(convert(item));
    }
  } else {
    value.kind = Value::Kind::date;
  }
  return value;
}

void collect(const toml::table& table, Section section, int depth, std::vector<Section>& sections) {
  for (const auto& [key, node] : table) {
    const std::string name(key.str());
    const bool names_sections =
        depth == 0 || section.table == "boundary" || section.table == "line";
    if (!node.is_table() || depth == 2 || (name == "mass_fractions" && !names_sections)) {
      section.entries.push_back({name, convert(node), line_of(node)});
      continue;
    }
    Section child{section.table, "", line_of(node), {}};
    (depth == 0 ? child.table : child.name) = name;
    collect(*node.as_table(), child, depth + 1, sections);
  }
  // [boundary.wall] implies a table [boundary], which is nothing by itself.
  const bool is_only_a_parent = section.entries.empty() && (depth == 0 || !table.empty());
  if (!is_only_a_parent) sections.push_back(std::move(section));
}

std::string line_text(const std::string& text, Line line) {
  std::size_t start = 0;
  for (Line i = 1; i < line && start < text.size(); ++i) {
    start = std::min(text.find('\n', start), text.size() - 1) + 1;
  }
  return text.substr(start, std::min<std::size_t>(text.find_first_of("\r\n", start) - start, 100));
}

toml::table parse_toml(const std::string& text, const Problems& problems) {
  const auto refusal = [&](Line line, const std::string& cause) {
    return InputError(problems.place(line) + ": " + cause);
  };
  if (text.size() > max_file_bytes || std::count(text.begin(), text.end(), '.') > max_full_stops) {
    throw refusal(no_line, fmt::format("too large for a case file, which may hold 1 MB and {} "
                                       "decimal points; is this the mesh?",
                                       max_full_stops));
  }
  if (text.find('\0') != std::string::npos) {
    throw refusal(no_line, "this is UTF-16 or not text at all; save the case as UTF-8");
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const auto line = static_cast<Line>(error.source().begin.line);
    throw refusal(
        line,
        fmt::format("{}\n    {}\n  A case is TOML in UTF-8: key = value, with words "
                    "and formulas in \"quotes\" and numbers such as 0.5 or 1e-3.",
                    printable(std::string(error.description())), printable(line_text(text, line))));
  }
}

std::string strip(const std::string& text, const char* characters) {
  const std::size_t first = text.find_first_not_of(characters);
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(characters) + 1 - first);
}

/// A shell eats quotes, so what is not a TOML value is taken for text.
Value override_value(const std::string& text) {
  try {
    const toml::table parsed = parse_toml("value = " + text, Problems(""));
    if (parsed.size() == 1) return convert(*parsed.get("value"));
  } catch (const InputError&) {
  }
  return {Value::Kind::text, false, 0.0, text, {}};
}

void apply_override(const std::string& setting, std::vector<Section>& sections,
                    Problems& problems) {
  const std::size_t equals = setting.find('=');
  const std::string path = strip(setting.substr(0, equals), " ");
  const std::size_t first_dot = path.find('.');
  const std::size_t last_dot = path.rfind('.');
  if (equals == std::string::npos || first_dot == std::string::npos) {
    problems.error(command_line, fmt::format("{} is not of the form TABLE.KEY=VALUE, such as "
                                             "scheme.order=3",
                                             in_quotes(setting)));
    return;
  }
  Section target{path.substr(0, first_dot), "", command_line, {}};
  if (last_dot > first_dot) {
    target.name = strip(path.substr(first_dot + 1, last_dot - first_dot - 1), "\"'");
  }
  auto section = std::find_if(sections.begin(), sections.end(), [&](const Section& other) {
    return other.table == target.table && other.name == target.name;
  });
  if (section == sections.end()) section = sections.insert(section, target);

  const std::string key = path.substr(last_dot + 1);
  std::vector<Entry>& entries = section->entries;
  const auto kept = std::remove_if(entries.begin(), entries.end(),
                                   [&](const Entry& entry) { return entry.key == key; });
  const bool was_there = kept != entries.end();
  entries.erase(kept, entries.end());
  const std::string text = strip(setting.substr(equals + 1), " ");
  if (!text.empty()) {
    entries.push_back({key, override_value(text), command_line});
  } else if (!was_there) {
    problems.error(command_line, fmt::format("{} has no value, and is not there to remove", path));
  }
}

}  // namespace

std::vector<Section> parse_document(const std::string& text,
                                    const std::vector<std::string>& overrides, Problems& problems) {
  std::vector<Section> sections;
  collect(parse_toml(text, problems), {}, 0, sections);
  std::stable_sort(sections.begin(), sections.end(),
                   [](const Section& a, const Section& b) { return a.line < b.line; });
  for (const std::string& setting : overrides) apply_override(setting, sections, problems);
  return sections;
}

std::string to_toml(double number) { return fmt::format("{}", number); }

std::string in_quotes(const std::string& text) {
  std::string result = "\"";
  for (const unsigned char character : text) {
    if (character == '"' || character == '\\') result += '\\';
    result += std::iscntrl(character) != 0 ? fmt::format("\\u{:04x}", character)
                                           : std::string(1, static_cast<char>(character));
  }
  return result + '"';
}

std::string to_toml(const Value& value) {
  switch (value.kind) {
    case Value::Kind::flag:
      return value.flag ? "true" : "false";
    case Value::Kind::number:
      return to_toml(value.number);
    case Value::Kind::text:
      return in_quotes(value.text);
    case Value::Kind::table:
      return "a table";
    case Value::Kind::date:
      return "a date";
    case Value::Kind::list:
      break;
  }
  std::string items;
  for (const Value& item : value.items) items += (items.empty() ? "" : ", ") + to_toml(item);
  return "[" + items + "]";
}

std::string header(const std::string& table, const std::string& name) {
  if (name.empty()) return table;
  const bool is_bare = std::all_of(name.begin(), name.end(), [](unsigned char character) {
    return std::isalnum(character) != 0 || character == '-' || character == '_';
  });
  return table + "." + (is_bare ? name : in_quotes(name));
}

}  // namespace bowshock::case_file
