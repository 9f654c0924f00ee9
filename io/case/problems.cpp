#include "io/case/problems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "core/error.hpp"

namespace bowshock::case_file {
namespace {

/// Capitals, spaces, hyphens and underscores are the commonest slips, so they cost nothing.
std::string simplified(const std::string& word) {
  std::string result;
  for (const unsigned char character : word.substr(0, 100)) {
    if (character != '-' && character != '_' && character != ' ') {
      result += static_cast<char>(std::tolower(character));
    }
  }
  return result;
}

/// Levenshtein's.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char character : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (character == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

void Problems::warning(Line line, const std::string& message) {
  warnings_.push_back(place(line) + ": " + printable(message));
}

std::string Problems::place(Line line) const {
  if (line == command_line) return "--set";
  return line == no_line ? file_ : fmt::format("{}:{}", file_, line);
}

void Problems::throw_errors() const {
  if (errors_.empty()) return;
  constexpr std::size_t max_listed = 50;
  auto sorted = errors_;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<std::string> lines;
  if (sorted.size() > 1) lines.push_back(fmt::format("the case has {} faults", sorted.size()));
  sorted.resize(std::min(sorted.size(), max_listed));
  for (const auto& [line, message] : sorted) {
    lines.push_back(place(line) + ": " + printable(message));
  }
  throw InputError(join(lines, "\n  "));
}

std::string nearest(const std::string& word, const std::vector<std::string>& candidates) {
  const std::string typed = simplified(word);
  std::string best;
  std::size_t least = std::max<std::size_t>(typed.size() / 3, typed.size() > 3 ? 2 : 1) + 1;
  for (const std::string& candidate : candidates) {
    const std::string known = simplified(candidate);
    const bool is_abbreviation = typed.size() > 3 && known.rfind(typed, 0) == 0;
    const std::size_t distance =
        std::min(edit_distance(typed, known), is_abbreviation ? 2 : std::string::npos);
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string suggest(const std::string& word, const std::vector<std::string>& candidates) {
  const std::string best = nearest(word, candidates);
  return best.empty() ? "choose from " + join(candidates) : "did you mean \"" + best + "\"?";
}

std::string join(const std::vector<std::string>& words, const std::string& separator) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) result += (i == 0 ? "" : separator) + words[i];
  return result;
}

std::string printable(std::string text) {
  const auto is_control = [](unsigned char c) { return c != '\n' && std::iscntrl(c) != 0; };
  std::replace_if(text.begin(), text.end(), is_control, ' ');
  return text;
}

}  // namespace bowshock::case_file
