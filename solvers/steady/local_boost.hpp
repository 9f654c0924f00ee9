#pragma once

#include "kernels/state/boosts.hpp"
#include "kernels/state/field_algebra.hpp"
#include "solvers/space/discretization.hpp"
#include "solvers/steady/step_control.hpp"

namespace bowshock {

/// A factor on each element's CFL number. A restless region, such as a wake or a shock that a new
/// order makes thinner, keeps the common number low, and thin cells elsewhere would then never
/// settle. So the factor grows wherever the updates are small, and falls back to one where they are
/// not.
class LocalBoost {
 public:
  /// It keeps the factors in `boosts`. All room is made here, since a GPU pays dearly for it later.
  LocalBoost(const Discretization& space, Field& boosts)
      : grid_(space.grid()),
        boosts_(boosts),
        ones_(space.make_element_field("boosts")),
        spread_(space.make_element_field("spread")) {
    fill(ones_, 1.0);
    fill(spread_, 1.0);
  }

  [[nodiscard]] bool has_begun() const { return has_begun_; }
  /// It goes on from any factors that are there.
  void begin() {
    has_begun_ = true;
    if (boosts_.data() == nullptr) boosts_ = ones_;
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
  Field ones_;
  Field spread_;
  bool has_begun_ = false;
};

}  // namespace bowshock
