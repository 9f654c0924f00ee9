#pragma once

#include <string>
#include <utility>
#include <vector>

namespace bowshock::case_file {

/// A line of the file, from 1, or one of these two.
using Line = int;
constexpr Line no_line = -1;
constexpr Line command_line = 0;

/// Gathers all that is wrong with a case, so that the user can mend it in one go.
class Problems {
 public:
  explicit Problems(std::string file) : file_(std::move(file)) {}

  void error(Line line, const std::string& message) { errors_.emplace_back(line, message); }
  void warning(Line line, const std::string& message);

  [[nodiscard]] std::size_t error_count() const { return errors_.size(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// "case.toml:12"
  [[nodiscard]] std::string place(Line line) const;
  /// Throws one InputError that lists the errors by line, if there are any.
  void throw_errors() const;

 private:
  std::string file_;
  std::vector<std::pair<Line, std::string>> errors_;
  std::vector<std::string> warnings_;
};

/// The candidate that `word` most likely misspells, or nothing.
std::string nearest(const std::string& word, const std::vector<std::string>& candidates);
/// "did you mean ...?", or the list of candidates when none is near.
std::string suggest(const std::string& word, const std::vector<std::string>& candidates);

std::string join(const std::vector<std::string>& words, const std::string& separator = ", ");
/// Without control characters, which could garble a terminal.
std::string printable(std::string text);

}  // namespace bowshock::case_file
