#pragma once

#include "kernels/state/boosts.hpp"
#include "kernels/state/field_algebra.hpp"
#include "solvers/space/discretization.hpp"
#include "solvers/steady/step_control.hpp"

namespace bowshock {

/// A factor on each element's CFL number. A restless region, such as a wake, keeps the common
/// number low, and thin cells elsewhere would then never settle. So the factor grows wherever the
/// updates are small, and falls back to one where they are not.
class LocalBoost {
 public:
  /// It keeps the factors in `boosts`, and goes on from any that are there.
  LocalBoost(const Discretization& space, Field& boosts)
      : grid_(space.grid()), boosts_(boosts), spread_(space.make_element_field("spread")) {
    fill(spread_, 1.0);
    if (boosts.data() != nullptr) return;
    boosts = space.make_element_field("boosts");
    fill(boosts, 1.0);
  }

  void apply(const Field& inverse_steps) const {
    divide_by_boosts(grid_, boosts_.data(), inverse_steps.data());
  }

  /// `sizes` are those of the step's updates.
  void learn(const StepOutcome& step, const Field& sizes) {
    using Tuning = SolverTuning;
    const bool has_failed =
        step.length == 0.0 || !(step.linear_reduction < Tuning::failed_reduction);
    const BoostRule rule{Tuning::boosted_update_size, Tuning::hardest_boost_cut,
                         has_failed ? Tuning::after_rejection : Tuning::boost_rise,
                         Tuning::settled_cfl / step.cfl};
    adjust_boosts(grid_, rule, sizes.data(), boosts_.data());
    for (int pass = 0; pass < Tuning::boost_passes; ++pass) {
      level_boosts(grid_, Tuning::boost_rise, boosts_.data(), spread_.data());
      std::swap(boosts_, spread_);
    }
  }

 private:
  const Grid& grid_;
  Field& boosts_;
  Field spread_;
};

}  // namespace bowshock
