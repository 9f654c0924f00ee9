#include "verify/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "core/collective.hpp"
#include "io/output/files.hpp"

namespace bowshock::verify {
namespace {

std::string csv_number(const std::optional<double>& number) {
  return number ? fmt::format("{:.10g}", *number) : std::string();
}

}  // namespace

Report::Report(std::ostream& out, std::filesystem::path directory)
    : out_(out), directory_(std::move(directory)) {
  if (directory_.empty()) return;
  write_on_first_rank(MPI_COMM_WORLD, [&] { std::filesystem::create_directories(directory_); });
}

void Report::table(const std::string& name, const std::string& caption,
                   std::vector<Column> columns) {
  name_ = name;
  columns_ = std::move(columns);
  csv_.clear();
  markdown_.clear();
  print("\n" + caption + "\n\n");
}

void Report::start_rows(const std::vector<Cell>& first) {
  constexpr std::size_t widest_number = 9;
  std::vector<std::string> headings;
  std::vector<std::string> rules;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    auto& [heading, width] = columns_[c];
    const std::size_t room = first[c].reference ? 2 * widest_number + 3 : 0;
    width = std::max({width, heading.size(), first[c].text.size(), room});
    headings.push_back(heading);
    rules.emplace_back(width, '-');
    csv_ += fmt::format("\"{0}\",\"{0} reference\",", heading);
  }
  csv_ += "result\n";
  print(aligned(headings) + " Result |\n" + aligned(rules) + " ------ |\n");
}

void Report::row(const std::vector<Cell>& cells) {
  if (cells.size() != columns_.size()) throw std::logic_error("a row does not fit " + name_);
  if (csv_.empty()) start_rows(cells);

  std::vector<std::string> texts;
  std::optional<bool> passed;
  bool misses = false;
  for (const Cell& cell : cells) {
    texts.push_back(cell.text);
    csv_ += (cell.value ? csv_number(cell.value) : '"' + cell.text + '"') + "," +
            csv_number(cell.reference) + ",";
    if (cell.passed) passed = passed.value_or(true) && (*cell.passed || cell.is_known_miss);
    misses = misses || cell.is_known_miss;
  }
  judged_rows_ += passed ? 1 : 0;
  failed_rows_ += passed.value_or(true) ? 0 : 1;
  known_misses_ += misses && *passed ? 1 : 0;
  const std::string result = !passed ? "" : !*passed ? "FAIL" : misses ? "known miss" : "pass";
  csv_ += result + "\n";
  print(aligned(texts) + fmt::format(" {:6} |\n", result));
  save(name_ + ".md", markdown_);
  save(name_ + ".csv", csv_);
}

void Report::curve(const std::string& name, const std::string& header,
                   const std::vector<std::vector<double>>& rows) const {
  std::string text = header + "\n";
  for (const std::vector<double>& row : rows) text += csv_row({row.begin(), row.end()});
  save(name + ".csv", text);
}

void Report::print(const std::string& text) {
  markdown_ += text;
  if (rank_of(MPI_COMM_WORLD) == 0) out_ << text << std::flush;
}

std::string Report::aligned(const std::vector<std::string>& texts) const {
  std::string line = "|";
  for (std::size_t c = 0; c < texts.size(); ++c) {
    line += fmt::format(" {:{}} |", texts[c], columns_[c].width);
  }
  return line;
}

void Report::save(const std::string& file, const std::string& text) const {
  if (directory_.empty()) return;
  write_on_first_rank(MPI_COMM_WORLD, [&] { write_text(directory_ / file, text); });
}

}  // namespace bowshock::verify
