#pragma once

#include "solvers/linear/linear_plan.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {

/// Decides whether the smoother works alone or after the coarse correction.
class LevelChoice {
 public:
  explicit LevelChoice(const LinearPlan& plan)
      : adapts_(plan.coarse_correction == Toggle::automatic),
        uses_two_(plan.coarse_correction != Toggle::off && plan.starts_with_two_levels) {}

  [[nodiscard]] bool uses_two() const { return uses_two_; }

  /// Before a solve. Adds the coarse level, and returns true, if the smoother's `pace` calls for
  /// it.
  bool escalate(double pace) {
    if (!adapts_ || uses_two_ || pace <= SolverTuning::slow_pace) return false;
    uses_two_ = rest_ == 0;
    if (rest_ > 0) --rest_;
    return uses_two_;
  }

  /// After a solve that failed. Rests the coarse level, and returns true, if it may be to blame.
  bool retreat() {
    if (!adapts_ || !uses_two_) return false;
    uses_two_ = false;
    rest_ = SolverTuning::coarse_rest;
    return true;
  }

 private:
  bool adapts_;
  bool uses_two_;
  /// Slow solves that must pass before two levels are tried again.
  int rest_ = 0;
};

}  // namespace bowshock
