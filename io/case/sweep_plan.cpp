#include "io/case/sweep_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "io/mesh/contents.hpp"
#include "io/mesh/scanner.hpp"
#include "io/output/files.hpp"
#include "io/spreadsheet.hpp"

namespace bowshock {
namespace {

constexpr std::size_t most_rows = 10'000;

class TableParser {
 public:
  explicit TableParser(std::string_view contents) : in_(contents) {}

  SweepPlan parse() {
    skip_title();
    while (!in_.at_end()) {
      // An empty first cell before a tab goes unseen, which leaves the row too short.
      const std::string_view line = in_.whole_line();
      if (line[0] == '#' && (headings_.empty() || line.substr(0, 2) == "# ")) continue;
      if (headings_.empty() && line.size() == 5 && line.substr(0, 4) == "sep=") continue;
      if (headings_.empty()) divider_ = divider_of(line) == ' ' ? ';' : divider_of(line);
      const std::vector<std::string> cells = split_row(line, divider_);
      if (!cells.empty()) headings_.empty() ? read_headings(cells) : read_row(cells);
    }
    if (plan_.keys.empty() || plan_.rows.empty())
      throw InputError(
          "it needs a first row of keys, such as time, altitude, speed, and a row for each run");
    return plan_;
  }

 private:
  /// Lines of one cell are a title if a row of several headings follows them.
  void skip_title() {
    for (Scanner ahead = in_; !ahead.at_end();) {
      const Scanner here = ahead;
      const std::string_view line = ahead.whole_line();
      const std::vector<std::string> cells = split_row(line, divider_of(line));
      if (cells.size() < 2 || divider_of(line) == ' ') continue;
      // A lone column's values may have commas of their own.
      const bool is_value =
          line[0] == '[' || line[0] == '{' || parse_real(with_decimal_point(cells[0])).has_value();
      if (!is_value) in_ = here;
      return;
    }
  }

  static bool is_remark(const std::string& key) {
    return key == "remarks" || key == "notes" || key == "comment" || key == "comments";
  }

  /// "Altitude (m)" is freestream.altitude.
  [[nodiscard]] std::string key_of(const std::string& heading) const {
    static const std::map<std::string, std::vector<std::string>> units{
        {"time", {"s", "sec"}},
        {"altitude", {"m"}},
        {"speed", {"m/s"}},
        {"temperature", {"K"}},
        {"pressure", {"Pa"}},
        {"density", {"kg/m3", "kg/m^3", "kg/m³"}},
        {"mach", {"-"}},
        {"angle_of_attack", {"deg", "degrees", "°"}},
        {"sideslip", {"deg", "degrees", "°"}}};
    const std::size_t bracket = heading.find_first_of("([");
    std::string key(trim(std::string_view(heading).substr(0, bracket)));
    if (key.empty() || parse_real(key))
      in_.fail_expecting("a key at the head of each column", heading + " ");
    const std::size_t last_word = key.rfind('.') + 1;
    for (std::size_t i = last_word; i < key.size() && key.rfind("constants.", 0) != 0; ++i)
      key[i] = key[i] == ' ' ? '_' : char(std::tolower(static_cast<unsigned char>(key[i])));
    if (bracket != std::string::npos) {
      const std::string unit =
          heading.substr(bracket + 1, heading.find_last_of(")]") - bracket - 1);
      const auto known = units.find(key.substr(last_word));
      if (known == units.end() ||
          std::count(known->second.begin(), known->second.end(), unit) == 0) {
        in_.fail(fmt::format("the column {} must be in {}; convert it, and leave out the unit",
                             excerpt(heading),
                             known == units.end() ? "SI units" : known->second[0]));
      }
    }
    return last_word > 0 || key == "time" || is_remark(key) ? key : "freestream." + key;
  }

  void read_headings(const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) {
      const std::string key = key_of(cell);
      if (std::count(headings_.begin(), headings_.end(), key) > 0)
        in_.fail("two columns are " + key);
      headings_.push_back(key);
      if (key == "time") plan_.is_flight = true;
      if (key != "time" && !is_remark(key)) plan_.keys.push_back(key);
    }
  }

  /// Marks between thousands look like decimal marks, so a table must keep to one kind.
  std::string value_of(const std::string& cell) {
    const std::string number = with_decimal_point(cell);
    if (!parse_real(number)) return cell;
    const std::size_t mark = cell.find_first_of(".,");
    if (mark == std::string::npos) return number;
    if (decimal_mark_ == 0) decimal_mark_ = cell[mark];
    const bool may_be_thousands =
        cell[mark] == ',' && divider_ != ';' && cell.size() == mark + 4 && cell[0] != '0';
    if (cell[mark] != decimal_mark_ || may_be_thousands)
      in_.fail(excerpt(cell) +
               " may have a mark between its thousands; save the numbers without one, and with "
               "decimal points");
    return number;
  }

  void read_row(const std::vector<std::string>& cells) {
    if (plan_.rows.size() == most_rows)
      in_.fail(fmt::format("a table may have {} rows", most_rows));
    const auto require = [&](bool is_whole) {
      if (!is_whole)
        in_.fail(fmt::format("this row needs a value in each of the {} columns, and no more",
                             headings_.size()));
    };
    require(cells.size() <= headings_.size());
    SweepPlan::Row row{{},
                       fmt::format("row-{:03}", plan_.rows.size() + 1),
                       fmt::format("line {}", in_.line_number())};
    for (std::size_t c = 0; c < headings_.size(); ++c) {
      if (is_remark(headings_[c])) continue;
      require(c < cells.size() && !cells[c].empty());
      const std::string value = value_of(cells[c]);
      if (headings_[c] != "time") {
        row.values.push_back(value);
        continue;
      }
      row.time = parse_real(value).value_or(NAN);
      if (!std::isfinite(row.time)) in_.fail_expecting("a time in seconds", cells[c]);
      if (!plan_.rows.empty() && row.time <= plan_.rows.back().time)
        in_.fail("the time must rise from row to row; sort the table by it");
    }
    plan_.rows.push_back(row);
  }

  Scanner in_;
  char divider_ = ',';
  char decimal_mark_ = 0;
  std::vector<std::string> headings_;
  SweepPlan plan_;
};

}  // namespace

std::vector<std::string> SweepPlan::settings_of(const Row& row) const {
  std::vector<std::string> settings;
  for (std::size_t k = 0; k < keys.size(); ++k) settings.push_back(keys[k] + "=" + row.values[k]);
  return settings;
}

SweepPlan plan_of_values(const std::string& key, const std::vector<std::string>& values) {
  SweepPlan plan{{key}, {}};
  for (const std::string& value : values)
    plan.rows.push_back({{value}, file_name_part(fmt::format("{}={}", key, value))});
  return plan;
}

SweepPlan read_sweep_table(const std::filesystem::path& file) {
  try {
    const std::string contents = read_contents(file);
    if (contents.find('\0') != std::string::npos)
      throw InputError("it is a workbook, or UTF-16; save the sheet as CSV in UTF-8");
    SweepPlan plan = TableParser(contents).parse();
    for (SweepPlan::Row& row : plan.rows) row.place = file.string() + ": " + row.place;
    return plan;
  } catch (const InputError& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace bowshock
