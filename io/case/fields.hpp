#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/settings.hpp"
#include "io/case/document.hpp"

namespace bowshock::case_file {

/// Ties a key to the variable that it sets, and which holds its default until then.
struct Field {
  /// What it takes, in words: "a number above 0".
  std::string takes;
  /// Returns false for a value of the wrong kind or size. May throw InputError to say more.
  std::function<bool(const Value&)> set;
  /// The variable's value in TOML; empty when it has none.
  std::function<std::string()> show;
  /// The words that it takes, for suggestions.
  std::vector<std::string> words = {};
  /// Text in its value may be a formula of the case's constants.
  bool is_numeric = false;
};

struct Range {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  double low = -infinity;
  double high = infinity;
  bool includes_low = true;

  /// Never true of infinity or NaN.
  [[nodiscard]] bool contains(double value) const;
  [[nodiscard]] std::string describe() const;
};

constexpr Range above(double low, double high = Range::infinity) { return {low, high, false}; }
constexpr Range from(double low, double high = Range::infinity) { return {low, high, true}; }
constexpr Range any_number{};
constexpr Range positive = above(0.0);

Field flag(bool& variable);
Field number(double& variable, Range range = any_number);
Field integer(int& variable, Range range);
Field text(std::string& variable);
Field point(Point& variable);
/// `range` binds numbers; a formula's values are checked later, on the mesh.
Field formula(Expression& variable, Range range = any_number);
Field formulas(VectorExpression& variable);
Field named_formulas(std::map<std::string, Expression>& variable);
Field texts(std::vector<std::string>& variable);
Field points(std::vector<Point>& variable);
Field word(const std::vector<std::string>& words, const std::function<void(std::size_t)>& choose,
           const std::function<std::string()>& chosen);
/// Tries `first`, then `second`, and shows whichever has a value.
Field either(const Field& first, const Field& second);

template <class Choice>
using Words = std::vector<std::pair<std::string, Choice>>;

template <class Choice>
std::string word_for(Choice choice, const Words<Choice>& words) {
  for (const auto& [spelling, meaning] : words) {
    if (meaning == choice) return spelling;
  }
  return "";
}

template <class Choice>
Field choice(Choice& variable, const Words<Choice>& words) {
  std::vector<std::string> spellings;
  for (const auto& entry : words) spellings.push_back(entry.first);
  return word(
      spellings, [&variable, words](std::size_t index) { variable = words[index].second; },
      [&variable, words] { return word_for(variable, words); });
}

/// The field that `make` gives, for a variable that may be absent.
template <class T, class... Options>
Field maybe(Field (*make)(T&, Options...), std::optional<T>& variable, Options... options) {
  T unused{};
  Field field = make(unused, options...);
  field.set = [=, &variable](const Value& value) {
    T parsed{};
    if (!make(parsed, options...).set(value)) return false;
    variable = parsed;
    return true;
  };
  field.show = [=, &variable] {
    return variable ? make(*variable, options...).show() : std::string();
  };
  return field;
}

}  // namespace bowshock::case_file
