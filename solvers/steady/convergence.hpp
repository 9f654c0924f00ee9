#pragma once

#include <deque>

#include "core/results.hpp"
#include "core/settings.hpp"
#include "solvers/steady/relaxation.hpp"

namespace bowshock {

/// Judges the iterations of the final order by the case's criterion.
class Convergence {
 public:
  explicit Convergence(const Settings& settings) : settings_(settings) {}

  /// The quantity that must fall below the tolerance.
  double measure(const StepResult& step, const IterationReport& report);

 private:
  double spread(const std::vector<BoundaryLoads>& loads);

  const Settings& settings_;
  std::deque<Point> recent_;
};

}  // namespace bowshock
