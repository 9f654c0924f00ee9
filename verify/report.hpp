#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include "verify/cell.hpp"

namespace bowshock::verify {

/// As wide as its heading and its first cell, or as `width` if later cells need more.
struct Column {
  Column(const char* text, std::size_t least_width = 3)  // NOLINT(google-explicit-constructor)
      : heading(text), width(least_width) {}

  std::string heading;
  std::size_t width;
};

/// Prints tables as Markdown, a row at a time since a row may take minutes, and counts the rows
/// that fail. With a directory, it also writes each table there as NAME.md and NAME.csv.
/// Every member is collective.
class Report {
 public:
  Report(std::ostream& out, std::filesystem::path directory);

  /// Begins a table. The caption says what a row must meet.
  void table(const std::string& name, const std::string& caption, std::vector<Column> columns);
  void row(const std::vector<Cell>& cells);
  /// Numbers for a plot, written as NAME.csv and not printed.
  void curve(const std::string& name, const std::string& header,
             const std::vector<std::vector<double>>& rows) const;

  [[nodiscard]] int judged_rows() const { return judged_rows_; }
  [[nodiscard]] int known_misses() const { return known_misses_; }
  [[nodiscard]] int failed_rows() const { return failed_rows_; }

 private:
  void start_rows(const std::vector<Cell>& first);
  void print(const std::string& text);
  [[nodiscard]] std::string aligned(const std::vector<std::string>& texts) const;
  void save(const std::string& file, const std::string& text) const;

  std::ostream& out_;
  std::filesystem::path directory_;
  std::string name_;
  std::vector<Column> columns_;
  std::string markdown_;
  std::string csv_;
  int judged_rows_ = 0;
  int known_misses_ = 0;
  int failed_rows_ = 0;
};

}  // namespace bowshock::verify
