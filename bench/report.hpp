#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace bowshock::bench {

/// Figures from one run of a benchmark: a named row for each thing measured.
struct Report {
  struct Row {
    std::string name;
    /// One for each column.
    std::vector<std::optional<double>> values;
  };

  std::string title;
  std::vector<std::string> columns;
  std::vector<Row> rows;
};

void print_text(const std::vector<Report>& reports, std::ostream& stream);
void print_json(const std::vector<Report>& reports, std::ostream& stream);

}  // namespace bowshock::bench
