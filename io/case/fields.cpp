#include "io/case/fields.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>

#include "core/error.hpp"

namespace bowshock::case_file {
namespace {

/// A formula without variables, such as "2*pi", is as good as a number.
std::optional<double> number_in(const Value& value) {
  if (value.kind == Value::Kind::number) return value.number;
  if (value.kind != Value::Kind::text) return std::nullopt;
  try {
    const Expression expression(value.text);
    if (expression.is_constant()) return expression({});
  } catch (const InputError&) {
  }
  return std::nullopt;
}

Field numeric(Field field) {
  field.is_numeric = true;
  return field;
}

/// Two or three components; the third is left out where it is zero.
template <class Item>
Field components(std::array<Item, 3>& variable, Field (*make)(Item&, Range), std::string takes) {
  return numeric({std::move(takes),
                  [=, &variable](const Value& value) {
                    if (value.kind != Value::Kind::list || value.items.size() < 2 ||
                        value.items.size() > 3)
                      return false;
                    variable = {};
                    for (std::size_t d = 0; d < value.items.size(); ++d) {
                      if (!make(variable[d], any_number).set(value.items[d])) return false;
                    }
                    return true;
                  },
                  [=, &variable] {
                    std::vector<std::string> shown;
                    for (Item& item : variable) shown.push_back(make(item, any_number).show());
                    if (shown.back() == to_toml(0.0)) shown.pop_back();
                    return "[" + join(shown) + "]";
                  }});
}

template <class Item>
Field list(std::vector<Item>& variable, Field (*make)(Item&), std::string takes) {
  return {std::move(takes),
          [=, &variable](const Value& value) {
            if (value.kind != Value::Kind::list) return false;
            std::vector<Item> items(value.items.size());
            for (std::size_t i = 0; i < items.size(); ++i) {
              if (!make(items[i]).set(value.items[i])) return false;
            }
            variable = items;
            return true;
          },
          [=, &variable] {
            std::vector<std::string> shown;
            for (Item& item : variable) shown.push_back(make(item).show());
            return "[" + join(shown) + "]";
          }};
}

}  // namespace

bool Range::contains(double value) const {
  return std::isfinite(value) && (includes_low ? value >= low : value > low) && value <= high;
}

std::string Range::describe() const {
  if (!std::isfinite(low)) return "";
  if (!std::isfinite(high)) return fmt::format(includes_low ? " of {} or more" : " above {}", low);
  return fmt::format(includes_low ? " from {} to {}" : " above {} and up to {}", low, high);
}

Field flag(bool& variable) {
  return {"true or false",
          [&variable](const Value& value) {
            if (value.kind != Value::Kind::flag) return false;
            variable = value.flag;
            return true;
          },
          [&variable] { return variable ? "true" : "false"; }};
}

Field number(double& variable, Range range) {
  return numeric({"a number" + range.describe(),
                  [&variable, range](const Value& value) {
                    const std::optional<double> given = number_in(value);
                    if (!given || !range.contains(*given)) return false;
                    variable = *given;
                    return true;
                  },
                  [&variable] { return to_toml(variable); }});
}

Field integer(int& variable, Range range) {
  return numeric({"a whole number" + range.describe(),
                  [&variable, range](const Value& value) {
                    double given = 0.0;
                    if (!number(given, range).set(value) || given != std::floor(given))
                      return false;
                    variable =
                        static_cast<int>(std::min<double>(given, std::numeric_limits<int>::max()));
                    return true;
                  },
                  [&variable] { return std::to_string(variable); }});
}

Field text(std::string& variable) {
  return {"text in quotes",
          [&variable](const Value& value) {
            if (value.text.empty()) return false;
            variable = value.text;
            return true;
          },
          [&variable] { return variable.empty() ? "" : in_quotes(variable); }};
}

Field formula(Expression& variable, Range range) {
  return numeric({"a number" + range.describe() + " or a formula",
                  [&variable, range](const Value& value) {
                    if (value.kind != Value::Kind::text && value.kind != Value::Kind::number)
                      return false;
                    const Expression given = value.kind == Value::Kind::text
                                                 ? Expression(value.text)
                                                 : Expression(value.number);
                    if (given.is_constant() && !range.contains(given({}))) return false;
                    variable = given;
                    return true;
                  },
                  [&variable] {
                    return variable.is_constant() ? to_toml(variable({}))
                                                  : in_quotes(variable.text());
                  }});
}

Field point(Point& variable) { return components(variable, number, "a list of 2 or 3 numbers"); }

Field formulas(VectorExpression& variable) {
  return components(variable, formula, "a list of 2 or 3 numbers or formulas");
}

Field texts(std::vector<std::string>& variable) { return list(variable, text, "a list of texts"); }

Field points(std::vector<Point>& variable) {
  return numeric(list(variable, point, "a list of points, such as [[0, 1], [2, 1]]"));
}

Field word(const std::vector<std::string>& words, const std::function<void(std::size_t)>& choose,
           const std::function<std::string()>& chosen) {
  std::vector<std::string> spellings;
  for (const std::string& spelling : words) spellings.push_back(in_quotes(spelling));
  return {(words.size() > 1 ? "one of " : "") + join(spellings),
          [=](const Value& value) {
            // Users of other solvers type NAVIER_STOKES.
            std::string typed = value.text;
            for (char& c : typed) c = c == '_' ? '-' : std::tolower(static_cast<unsigned char>(c));
            const auto found = std::find(words.begin(), words.end(), typed);
            if (found != words.end()) choose(found - words.begin());
            return found != words.end();
          },
          [=] { return chosen().empty() ? "" : in_quotes(chosen()); }, words};
}

Field named_formulas(std::map<std::string, Expression>& variable) {
  return numeric({"a table of numbers or formulas, such as { N2 = 0.767, O2 = 0.233 }",
                  [&variable](const Value& value) {
                    if (value.kind != Value::Kind::table) return false;
                    variable.clear();
                    for (std::size_t i = 0; i < value.items.size(); ++i) {
                      if (!formula(variable[value.names[i]]).set(value.items[i])) return false;
                    }
                    return true;
                  },
                  [&variable] {
                    std::vector<std::string> shown;
                    for (auto& [name, item] : variable)
                      shown.push_back(in_quotes(name) + " = " + formula(item).show());
                    return "{ " + join(shown) + " }";
                  }});
}

Field either(const Field& first, const Field& second) {
  return {first.takes + ", or " + second.takes,
          [=](const Value& value) { return first.set(value) || second.set(value); },
          [=] { return first.show().empty() ? second.show() : first.show(); },
          first.words.empty() ? second.words : first.words, first.is_numeric || second.is_numeric};
}

}  // namespace bowshock::case_file
