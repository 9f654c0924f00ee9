#pragma once

#include "core/settings.hpp"

namespace bowshock::verify {

/// A smooth plane flow of five-species air, in which convection, diffusion and reactions all count.
/// Its source is the textbook's balance, by finite differences of the velocity, the temperatures
/// and the fractions. It shares only the gas's properties and rates with the kernels.
class ManufacturedMixture {
 public:
  explicit ManufacturedMixture(int temperatures);

  /// In SI units.
  [[nodiscard]] std::vector<double> conserved(const Point& position) const;
  /// They refer to this.
  [[nodiscard]] Settings settings(int order) const;

 private:
  struct Local;

  [[nodiscard]] Local at(const Point& position) const;
  [[nodiscard]] std::vector<double> flux(const Point& position, int axis) const;
  [[nodiscard]] std::vector<double> source(const Point& position) const;

  GasSettings gas_;
};

}  // namespace bowshock::verify
