#pragma once

#include <optional>
#include <vector>

#include "core/results.hpp"
#include "core/settings.hpp"

namespace bowshock {

/// The solution's variables at one point.
using Values = std::vector<double>;

/// Evaluates a solution's polynomials at single points.
class ElementValues {
 public:
  /// `solution` must outlive it. Only with a `gas` does it keep anything positive.
  ElementValues(const Solution& solution, int dim, std::optional<GasSettings> gas = std::nullopt);

  /// At reference coordinates, and kept positive.
  [[nodiscard]] Values at(int element, const Point& coordinates) const;

  /// The limiter holds a gas positive only at the solution points and on the faces. This moves
  /// `values` from anywhere else towards the element's mean, as far as they need.
  [[nodiscard]] Values positive(int element, Values values) const;

  /// Over the reference element.
  [[nodiscard]] Values mean(int element) const;

 private:
  [[nodiscard]] Values of_element(int element) const;

  const Solution& solution_;
  int dim_;
  std::optional<GasSettings> gas_;
  std::vector<double> points_;
};

}  // namespace bowshock
