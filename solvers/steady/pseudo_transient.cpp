#include "solvers/steady/pseudo_transient.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"
#include "solvers/linear/newton_system.hpp"
#include "solvers/steady/step_control.hpp"

namespace bowshock {
namespace {

class PseudoTransient final : public Relaxation {
 public:
  explicit PseudoTransient(Run& run)
      : run_(run),
        space_(*run.discretization),
        shock_(space_.shock_capturing()),
        control_(run.settings, space_.order(), run.progress.cfl),
        system_(run.newton_system()),
        residual_(space_.make_field("residual")),
        update_(space_.make_field("update")),
        previous_(space_.make_field("previous")),
        unsteady_residual_(space_.make_field("unsteady_residual")),
        sizes_(space_.make_element_field("update_sizes")) {
    if (shock_ != nullptr) shock_->refresh(run.state, 1.0);
    space_.place_band(run.state);
    linearize();
  }

  [[nodiscard]] double residual() const override { return norm_; }

  StepResult step(std::optional<double> prescribed_cfl, double goal) override {
    // Blur is no part of what is reported, and the observer may have changed the shock settings.
    const bool is_blurred = control_.blur() > 0.0;
    if (is_blurred) shock_->set_blur(control_.blur());
    if (is_blurred || length_factor_ != space_.grid().length_factor) linearize();

    StepOutcome outcome;
    outcome.cfl = prescribed_cfl ? control_.temper(*prescribed_cfl) : control_.cfl();
    const int linear_iterations = solve_for_update(goal, outcome);
    if (outcome.linear_reduction < SolverTuning::useless_reduction) search_along_update(outcome);
    control_.learn(outcome);

    if (is_blurred) shock_->set_blur(0.0);
    const bool is_refreshed = refresh_lagged_viscosity();
    const bool is_repaired = control_.take_repair();
    if (is_repaired)
      limit_to_positive(space_.grid(), SolverTuning::repair_floor, run_.state.data(),
                        sizes_.data());
    const bool has_band = space_.place_band(run_.state, true);
    if (is_blurred || is_refreshed || is_repaired || has_band) linearize();
    return {norm_,
            outcome.cfl,
            outcome.length * space_.norm(update_),
            outcome.length,
            linear_iterations,
            control_.has_failed(),
            is_blurred && control_.blur() == 0.0};
  }

 private:
  void linearize() {
    space_.linearize(run_.state, residual_);
    norm_ = space_.norm(residual_);
    length_factor_ = space_.grid().length_factor;
  }

  int solve_for_update(double goal, StepOutcome& outcome) {
    const Field& steps = system_.inverse_steps();
    compute_inverse_times(space_.grid(), TimeScale::crossing, run_.state.data(), nullptr,
                          steps.data());
    combine(steps, {{1.0 / outcome.cfl, steps.data()}});
    if (!control_.is_calm()) system_.discard_preconditioner();
    outcome.linear_tolerance = run_.settings.linear.tolerance.value_or(
        std::clamp(SolverTuning::share_of_goal * goal / norm_,
                   control_.is_calm() ? SolverTuning::tightest_calm_tolerance
                                      : SolverTuning::tightest_tolerance,
                   SolverTuning::loosest_tolerance));
    const LinearResult linear = system_.solve(residual_, update_, outcome.linear_tolerance);
    outcome.linear_reduction = linear.reduction;
    if (std::isfinite(linear.reduction)) {
      combine(update_, {{-1.0, update_.data()}});
    } else {
      fill(update_, 0.0);
    }
    return linear.iterations;
  }

  /// Each element takes as much of its update as it safely can, so that a few points in a moving
  /// shock do not hold back the rest. The search is on the residual of the backward-Euler step.
  void search_along_update(StepOutcome& outcome) {
    const Grid& grid = space_.grid();
    measure_update(grid, run_.state.data(), update_.data(), sizes_.data());
    outcome.size = global_max(largest_magnitude(sizes_), run_.problem.comm);
    add_weighted(grid, nullptr, 1.0, Weight::damping, sizes_.data(), update_.data(),
                 update_.data());

    const double before = norm_;
    copy(run_.state, previous_);
    for (const double length : SolverTuning::search_lengths) {
      combine(run_.state, {{1.0, previous_.data()}, {length, update_.data()}});
      linearize();
      add_weighted(grid, residual_.data(), length, Weight::inertia, system_.inverse_steps().data(),
                   update_.data(), unsteady_residual_.data());
      outcome.growth = space_.norm(unsteady_residual_) / before;
      if (outcome.growth < SolverTuning::allowed_growth) {
        outcome.length = length;
        return;
      }
    }
    copy(previous_, run_.state);
    linearize();
  }

  bool refresh_lagged_viscosity() {
    const ShockSettings& settings = run_.settings.shock;
    if (shock_ == nullptr || !shock_->is_lagged()) return false;
    if (settings.freeze_at && run_.progress.iteration >= *settings.freeze_at &&
        steps_ >= SolverTuning::llav_settling_steps)
      return false;
    ++steps_;
    shock_->refresh(run_.state, settings.relaxation);
    return true;
  }

  Run& run_;
  Discretization& space_;
  ShockCapturing* shock_;
  StepControl control_;
  NewtonSystem& system_;
  Field residual_;
  Field update_;
  Field previous_;
  Field unsteady_residual_;
  Field sizes_;
  double norm_ = 0.0;
  /// At the last linearisation.
  double length_factor_ = 0.0;
  int steps_ = 0;
};

}  // namespace

std::unique_ptr<Relaxation> make_pseudo_transient(Run& run) {
  return std::make_unique<PseudoTransient>(run);
}

}  // namespace bowshock
