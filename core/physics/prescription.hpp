#pragma once

#include <string>
#include <vector>

#include "core/physics/conversion.hpp"

namespace bowshock {

/// Formulas that the case gives for a state, a boundary or the source, and what they mean.
struct Prescription {
  /// Their table in the case.
  std::string owner;
  Conversion conversion;
  /// One for each variable.
  std::vector<Expression> formulas;

  /// The scaled values at a place and an SI time. Throws InputError if they have a flaw.
  PointValues operator()(const Point& position, double time) const;

  [[nodiscard]] bool depends_on_time() const;
};

Prescription prescribe_state(const Settings& settings, const StateExpression& state, int dim,
                             const std::string& owner);

/// Zeros if the boundary needs nothing, or if its normals come from the mesh.
Prescription prescribe_boundary(const Settings& settings, const BoundarySettings& boundary,
                                int dim);

/// The case must have a source.
Prescription prescribe_source(const Settings& settings);

}  // namespace bowshock
