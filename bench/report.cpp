#include "bench/report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace bowshock::bench {

void print_text(const std::vector<Report>& reports, std::ostream& stream) {
  for (const Report& report : reports) {
    stream << report.title << "\n" << fmt::format("  {:<34}", "");
    for (const std::string& column : report.columns) stream << fmt::format("  {:>9}", column);
    for (const Report::Row& row : report.rows) {
      stream << fmt::format("\n  {:<34}", row.name);
      for (std::size_t i = 0; i < row.values.size(); ++i) {
        const std::optional<double>& value = row.values[i];
        const std::string text = !value            ? "-"
                                 : *value >= 100.0 ? fmt::format("{:.0f}", *value)
                                                   : fmt::format("{:.3g}", *value);
        stream << fmt::format("  {:>{}}", text, std::max<std::size_t>(report.columns[i].size(), 9));
      }
    }
    stream << "\n\n" << std::flush;
  }
}

void print_json(const std::vector<Report>& reports, std::ostream& stream) {
  nlohmann::ordered_json all;
  for (const Report& report : reports) {
    for (const Report::Row& row : report.rows) {
      for (std::size_t i = 0; i < row.values.size(); ++i) {
        if (row.values[i]) all[report.title][row.name][report.columns[i]] = *row.values[i];
      }
    }
  }
  stream << all.dump(2) << "\n";
}

}  // namespace bowshock::bench
