#include "verify/exact/formula.hpp"

#include <fmt/core.h>

namespace bowshock::verify::symbolic {

Formula::Formula(double value)
    : text_(value < 0.0 ? fmt::format("({})", value) : fmt::format("{}", value)) {}

Formula::Formula(std::string text, Rule rule)
    : text_(std::move(text)), rule_(std::make_shared<const Rule>(std::move(rule))) {}

Formula Formula::variable(int index) {
  return {std::string(1, "xyzt"[index]), [index](int by) { return by == index ? 1.0 : 0.0; }};
}

Formula Formula::derivative(int variable) const { return rule_ ? (*rule_)(variable) : 0.0; }

Formula operator+(const Formula& a, const Formula& b) {
  if (a.text_ == "0") return b;
  if (b.text_ == "0") return a;
  return {"(" + a.text_ + "+" + b.text_ + ")",
          [a, b](int by) { return a.derivative(by) + b.derivative(by); }};
}

Formula operator*(const Formula& a, const Formula& b) {
  if (a.text_ == "0" || b.text_ == "1") return a;
  if (b.text_ == "0" || a.text_ == "1") return b;
  return {a.text_ + "*" + b.text_,
          [a, b](int by) { return a.derivative(by) * b + a * b.derivative(by); }};
}

Formula pow(const Formula& base, double exponent) {
  return {fmt::format("({})^({})", base.text_, exponent), [base, exponent](int by) {
            return exponent * pow(base, exponent - 1.0) * base.derivative(by);
          }};
}

Formula sin(const Formula& angle) {
  return {"sin(" + angle.text_ + ")",
          [angle](int by) { return cos(angle) * angle.derivative(by); }};
}

Formula cos(const Formula& angle) {
  return {"cos(" + angle.text_ + ")",
          [angle](int by) { return -1.0 * sin(angle) * angle.derivative(by); }};
}

}  // namespace bowshock::verify::symbolic
