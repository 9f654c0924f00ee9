#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/point.hpp"

namespace bowshock {

struct Instruction;

/// A number, or a formula in x, y, z, the time t and the iteration n.
class Expression {
 public:
  Expression(double value = 0.0) : constant_(value) {}  // NOLINT(google-explicit-constructor)
  /// Throws InputError when the text does not parse.
  explicit Expression(const std::string& text);
  /// A steady field that no short formula gives. It has no text and no program.
  static Expression of_function(std::function<double(const Point&)> function);

  /// Not safe to call from several threads at once.
  double operator()(const Point& position, double time = 0.0, int iteration = 0) const;

  [[nodiscard]] bool is_constant() const { return formula_ == nullptr; }
  [[nodiscard]] bool depends_on_time() const;
  /// The formula as typed; empty for a number.
  [[nodiscard]] std::string text() const;
  /// For `run_program`. Empty if no program gives the same values.
  [[nodiscard]] std::vector<Instruction> program() const;

 private:
  struct Formula;
  double constant_ = 0.0;
  std::shared_ptr<Formula> formula_;
};

using VectorExpression = std::array<Expression, 3>;

}  // namespace bowshock
