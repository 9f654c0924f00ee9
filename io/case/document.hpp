#pragma once

#include <string>
#include <vector>

#include "io/case/problems.hpp"

// A case file's text as tables of values, before any of it has a meaning.

namespace bowshock::case_file {

constexpr std::size_t max_file_bytes = 1 << 20;

struct Value {
  enum class Kind { flag, number, text, list, table, date };
  Kind kind = Kind::number;
  bool flag = false;
  double number = 0.0;
  std::string text;
  /// Of a list, or of a table with their `names`.
  std::vector<Value> items;
  std::vector<std::string> names = {};
};

struct Entry {
  std::string key;
  Value value;
  Line line = no_line;
};

/// [table] or [table.name]. Keys above the first header have neither.
struct Section {
  std::string table;
  std::string name;
  Line line = no_line;
  std::vector<Entry> entries;
};

/// The sections in the file's order, after the `overrides`: KEY=VALUE sets a key and KEY= removes
/// it. Throws InputError when the text is not TOML.
std::vector<Section> parse_document(const std::string& text,
                                    const std::vector<std::string>& overrides, Problems& problems);

std::string to_toml(const Value& value);
std::string to_toml(double number);
std::string in_quotes(const std::string& text);
/// "table" or "table.name", with quotes where TOML needs them.
std::string header(const std::string& table, const std::string& name = "");

}  // namespace bowshock::case_file
