#pragma once

#include <string>
#include <vector>

#include "core/settings.hpp"
#include "physics/conversion.hpp"

namespace bowshock {

/// Formulas that the case gives for a state, a boundary or the source, and their units.
struct Prescription {
  /// Their table in the case.
  std::string owner;
  Conversion conversion;
  // One for each slot.
  std::vector<Expression> formulas;
  std::vector<std::string> keys;

  /// The scaled values at a place and an SI time. Throws InputError if they have a flaw.
  PointValues operator()(const Point& position, double time) const;

  [[nodiscard]] bool depends_on_time() const;
};

/// In ImposedSlots.
Prescription prescribe_state(const SpaceSettings& settings, const StateExpression& state, int dim,
                             const std::string& owner);
Prescription prescribe_boundary(const SpaceSettings& settings, const BoundarySettings& boundary,
                                int dim);

/// A slot for each variable. The case must have a source.
Prescription prescribe_source(const SpaceSettings& settings, int dim);

}  // namespace bowshock
