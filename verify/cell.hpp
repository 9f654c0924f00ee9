#pragma once

#include <optional>
#include <string>

namespace bowshock::verify {

/// One entry of a table: a label, a number, or a number that is judged against a reference.
/// A value that is not a number fails every judgement.
struct Cell {
  // NOLINTBEGIN(google-explicit-constructor)
  Cell(std::string label) : text(std::move(label)) {}
  Cell(const char* label) : text(label) {}
  Cell(int count);
  Cell(double number);
  // NOLINTEND(google-explicit-constructor)

  std::string text;
  std::optional<double> value;
  std::optional<double> reference;
  std::optional<bool> passed;
  /// It misses its target, but by no more than it is known to.
  bool is_known_miss = false;
};

/// Shown with its reference, and not judged.
Cell beside(double value, double reference);
/// `tolerance` is a share of the reference.
Cell within(double value, double reference, double tolerance);
Cell at_most(double value, double reference, double factor = 1.0);
Cell at_least(double value, double reference);
Cell within_factor(double value, double reference, double factor);
Cell holds(bool condition);
/// A measured order of accuracy may fall short of the design order by `shortfall`.
Cell reaches_order(double coarse_error, double fine_error, double refinement, int design_order,
                   double shortfall = 0.3);

/// Excuses a cell that misses its target, unless it is further from its reference than `recorded`.
Cell known_miss(Cell cell, double recorded);

}  // namespace bowshock::verify
