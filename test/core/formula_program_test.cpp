#include "core/formula_program.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "core/expression.hpp"

namespace bowshock {
namespace {

using Words = std::vector<std::string>;

/// Writes formulas from all that muparser knows, often leaving the order to its precedence.
class FormulaWriter {
 public:
  std::string formula(int depth) {
    if (depth == 0) return leaf();
    const std::string a = formula(depth - 1);
    const std::string b = formula(pick(depth));
    const std::string c = formula(pick(depth));
    switch (pick(10)) {
      case 0:
      case 1:
      case 2:
        return one_of({"sin",  "cos",  "tan",   "asin",  "acos",  "atan", "sinh", "cosh",
                       "tanh", "exp",  "asinh", "acosh", "atanh", "log",  "ln",   "log2",
                       "sqrt", "sign", "log10", "floor", "rint",  "abs",  "erf"}) +
               "(" + a + ")";
      case 3:
        return fmt::format("{}({}, {})", one_of({"pow", "atan2"}), a, b);
      case 4: {
        const std::string arguments = one_of({a, a + ", " + b, a + ", " + b + ", " + c});
        return one_of({"min", "max", "sum", "avg"}) + "(" + arguments + ")";
      }
      case 5:
        return fmt::format("({} ? {} : {})", b, a, c);
      case 6:
        return fmt::format("({}({}))", one_of({"-", "+"}), a);
      case 7:
        return fmt::format("({} {} {})", a, one_of({"<", "<=", ">", ">=", "==", "!=", "&&", "||"}),
                           b);
      default:
        return fmt::format("{} {} {}", a, one_of({"+", "-", "*", "/", "^"}), b);
    }
  }

  /// Often whole or a half, where comparisons and rounding have their edges.
  double number() { return pick(2) == 0 ? 0.5 * pick(7) - 1.0 : pick(30001) * 1e-4 - 1.0; }

 private:
  int pick(int count) { return static_cast<int>(random_() % count); }
  std::string one_of(const Words& words) { return words[pick(static_cast<int>(words.size()))]; }
  std::string leaf() {
    return pick(3) > 0 ? one_of({"x", "y", "z", "t", "n"})
                       : one_of({"0", "1", "2", "3", "4", "0.3", "1e-2", "pi", "_pi", "_e"});
  }

  std::mt19937 random_{7};
};

TEST(FormulaProgram, GivesTheValuesOfRandomFormulas) {
  FormulaWriter writer;
  std::set<Operation> used;
  int finite = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    // The last term keeps a formula from being a constant, which would have to be finite.
    const Expression formula(writer.formula(1 + trial % 5) + " + sin(t)");
    const std::vector<Instruction> program = formula.program();
    ASSERT_FALSE(program.empty()) << formula.text();
    for (const Instruction& instruction : program) used.insert(instruction.operation);
    for (int sample = 0; sample < 20; ++sample) {
      const Point at{writer.number(), writer.number(), writer.number()};
      const double time = writer.number();
      const double expected = formula(at, time, sample % 3);
      const double actual =
          run_program(program.data(), {{at[0], at[1], at[2], time, sample % 3 + 0.0}});
      finite += std::isfinite(expected);
      if (std::isnan(expected)) {
        ASSERT_TRUE(std::isnan(actual)) << formula.text();
      } else {
        ASSERT_EQ(actual, expected) << formula.text();
      }
    }
  }
  EXPECT_EQ(used.size(), static_cast<std::size_t>(Operation::stop) + 1);
  EXPECT_GT(finite, 20000);
}

double run(const Expression& formula, double time) {
  const std::vector<Instruction> program = formula.program();
  return program.empty() ? std::nan("") : run_program(program.data(), {{0.0, 0.0, 0.0, time, 0.0}});
}

TEST(FormulaProgram, RoundsProductsBeforeSums) {
  EXPECT_EQ(run(Expression("sqrt(1 - 10 * t)"), 0.1), 0.0);
  EXPECT_EQ(run(Expression(2.5), 0.1), 2.5);
}

TEST(FormulaProgram, TakesLongTablesOfPieces) {
  std::string text;
  for (int piece = 0; piece < 300; ++piece) text += fmt::format("t < {0} ? {0} * t : ", piece);
  EXPECT_EQ(run(Expression(text + "-1"), 250.5), 251 * 250.5);
  EXPECT_EQ(run(Expression(text + "-1"), 400.0), -1.0);
}

TEST(FormulaProgram, IsEmptyBeyondTheStack) {
  std::string arguments = "t";
  for (int count = 1; count < formula_stack_size; ++count) arguments += ", t";
  EXPECT_EQ(run(Expression("sum(" + arguments + ")"), 1.0), formula_stack_size);
  EXPECT_TRUE(Expression("sum(t, " + arguments + ")").program().empty());
}

}  // namespace
}  // namespace bowshock
