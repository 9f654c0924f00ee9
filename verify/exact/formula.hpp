#pragma once

#include <functional>
#include <memory>
#include <string>

#include "core/expression.hpp"

namespace bowshock::verify {
// Its operators would otherwise hide those of a Point.
namespace symbolic {

/// A formula in x, y, z and t that can be differentiated exactly.
class Formula {
 public:
  /// The variable after the three coordinates.
  static constexpr int time = 3;

  Formula(double value = 0.0);  // NOLINT(google-explicit-constructor)
  static Formula variable(int index);

  [[nodiscard]] Formula derivative(int variable) const;
  [[nodiscard]] Expression expression() const { return Expression(text_); }

  friend Formula operator+(const Formula& a, const Formula& b);
  friend Formula operator*(const Formula& a, const Formula& b);
  friend Formula pow(const Formula& base, double exponent);
  friend Formula sin(const Formula& angle);
  friend Formula cos(const Formula& angle);

 private:
  using Rule = std::function<Formula(int variable)>;
  Formula(std::string text, Rule rule);

  std::string text_;
  /// Null for a constant.
  std::shared_ptr<const Rule> rule_;
};

inline Formula operator-(const Formula& a, const Formula& b) { return a + -1.0 * b; }
inline Formula operator/(const Formula& a, const Formula& b) { return a * pow(b, -1.0); }

}  // namespace symbolic

using symbolic::Formula;

}  // namespace bowshock::verify
