#include "verify/cell.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bowshock::verify {
namespace {

std::string short_form(double number) {
  const bool is_plain = number == 0.0 || (std::abs(number) >= 0.1 && std::abs(number) < 1e5);
  return is_plain ? fmt::format("{:.5g}", number) : fmt::format("{:.3e}", number);
}

Cell judged(Cell cell, bool passed) {
  cell.passed = passed;
  if (!passed) cell.text += " !";
  return cell;
}

}  // namespace

Cell::Cell(int count) : text(std::to_string(count)), value(count) {}
Cell::Cell(double number) : text(short_form(number)), value(number) {}

Cell beside(double value, double reference) {
  Cell cell(value);
  cell.reference = reference;
  cell.text += " (" + short_form(reference) + ")";
  return cell;
}

Cell within(double value, double reference, double tolerance) {
  return judged(beside(value, reference),
                std::abs(value - reference) <= tolerance * std::abs(reference));
}

Cell at_most(double value, double reference, double factor) {
  return judged(beside(value, reference), value <= factor * reference);
}

Cell at_least(double value, double reference) {
  return judged(beside(value, reference), value >= reference);
}

Cell within_factor(double value, double reference, double factor) {
  return judged(beside(value, reference), value < factor * reference && reference < factor * value);
}

Cell holds(bool condition) { return judged(condition ? "yes" : "no", condition); }

Cell reaches_order(double coarse_error, double fine_error, double refinement, int design_order,
                   double shortfall) {
  const double order = std::log(coarse_error / fine_error) / std::log(refinement);
  return judged(beside(std::round(100.0 * order) / 100.0, design_order),
                std::isfinite(order) && order >= design_order - shortfall);
}

Cell known_miss(Cell cell, double recorded) {
  if (cell.passed.value_or(true) || !cell.value || !cell.reference) return cell;
  // Another compiler or number of ranks moves a figure a little.
  constexpr double slack = 1.05;
  const auto distance = [&](double figure) { return std::abs(std::log(figure / *cell.reference)); };
  cell.is_known_miss = distance(*cell.value) <= slack * distance(recorded);
  if (!cell.is_known_miss) cell.text += " was " + short_form(recorded);
  return cell;
}

}  // namespace bowshock::verify
