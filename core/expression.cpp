#include "core/expression.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace bowshock {
namespace {

constexpr std::size_t max_length = 19000;  // muparser's own limit is 20,000.
constexpr int max_nesting = 200;

std::string abbreviated(const std::string& text) {
  constexpr std::size_t shown = 60;
  return text.size() <= shown ? text : text.substr(0, shown) + "...";
}

[[noreturn]] void refuse(const std::string& text, const std::string& cause) {
  throw InputError(fmt::format("cannot read the formula \"{}\": {}", abbreviated(text), cause));
}

void check_limits(const std::string& text) {
  if (text.size() > max_length) {
    refuse(text, fmt::format("it is longer than {} characters", max_length));
  }
  int depth = 0;
  for (const char character : text) {
    if (character == '(') ++depth;
    if (character == ')') --depth;
    if (depth > max_nesting) refuse(text, fmt::format("it nests deeper than {}", max_nesting));
  }
}

/// muparser would take "x = 1" for an assignment and yield 1 everywhere.
void check_no_assignment(const std::string& text) {
  for (std::size_t i = text.find('='); i != std::string::npos; i = text.find('=', i + 1)) {
    const bool ends_comparison =
        i > 0 && std::string("<>!=").find(text[i - 1]) != std::string::npos;
    if (!ends_comparison && text[i + 1] != '=') refuse(text, "write == to compare");
  }
}

}  // namespace

struct Expression::Formula {
  explicit Formula(std::string source) : text(std::move(source)) {
    parser.DefineVar("x", position.data());
    parser.DefineVar("y", &position[1]);
    parser.DefineVar("z", &position[2]);
    parser.DefineVar("t", &time);
    parser.DefineVar("n", &iteration);
    parser.DefineConst("pi", std::acos(-1.0));
    parser.DefineFun(
        "pow", +[](double base, double exponent) { return std::pow(base, exponent); });
    parser.DefineFun(
        "floor", +[](double value) { return std::floor(value); });
    parser.DefineFun(
        "erf", +[](double value) { return std::erf(value); });
    parser.SetExpr(text);
  }

  std::string text;
  Point position{};
  double time = 0.0;
  double iteration = 0.0;
  bool uses_time = false;
  mu::Parser parser;
};

Expression::Expression(const std::string& text) {
  check_limits(text);
  check_no_assignment(text);
  try {
    auto formula = std::make_shared<Formula>(text);
    const double value = formula->parser.Eval();
    if (formula->parser.GetNumResults() != 1) {
      refuse(text, "it holds several values; decimals take a point, not a comma");
    }
    const mu::varmap_type used = formula->parser.GetUsedVar();
    if (used.empty()) {
      if (!std::isfinite(value)) refuse(text, "its value is not finite");
      constant_ = value;
      return;
    }
    formula->uses_time = used.count("t") > 0;
    formula_ = std::move(formula);
  } catch (const mu::ParserError& error) {
    refuse(text, abbreviated(error.GetMsg()) + " (the variables are x, y, z, t and n)");
  }
}

double Expression::operator()(const Point& position, double time, int iteration) const {
  if (is_constant()) return constant_;
  formula_->position = position;
  formula_->time = time;
  formula_->iteration = iteration;
  return formula_->parser.Eval();
}

bool Expression::depends_on_time() const { return !is_constant() && formula_->uses_time; }

std::string Expression::text() const { return is_constant() ? std::string() : formula_->text; }

}  // namespace bowshock
