#include "solvers/steady/pseudo_transient.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"
#include "solvers/linear/newton_system.hpp"
#include "solvers/steady/lagged.hpp"
#include "solvers/steady/local_boost.hpp"
#include "solvers/steady/step_control.hpp"

namespace bowshock {
namespace {

class PseudoTransient final : public Relaxation {
 public:
  PseudoTransient(Run& run, bool is_blurred, Memo& memo)
      : run_(run),
        memo_(memo),
        space_(*run.discretization),
        shock_(space_.shock_capturing()),
        control_(run.settings.solver, space_.order(),
                 is_blurred ? first_blur(double(run.problem.part.global_element_count),
                                         space_.grid().shape.dim)
                            : 0.0,
                 run.progress.cfl, memo),
        system_(run.newton_system()),
        residual_(space_.make_field("residual")),
        update_(space_.make_field("update")),
        previous_(space_.make_field("previous")),
        trial_(space_.make_field("trial")),
        sizes_(space_.make_element_field("update_sizes")),
        short_sizes_(space_.make_element_field("short_sizes")),
        boost_(space_, run.boosts) {
    if (shock_ != nullptr) shock_->refresh(run.state, 1.0);
    space_.place_band(run.state);
    if (memo.steps > 0.0 && !import_lagged(run)) memo.held_last = 0.0;
    if (memo.wants_two_levels != 0.0) system_.ask_for_two_levels();
    run.lagged.clear();
    linearize();
  }

  [[nodiscard]] double residual() const override { return norm_; }

  void refresh() override { linearize(); }

  StepResult step(std::optional<double> prescribed_cfl, double goal) override {
    // Blur is no part of what is reported, and the observer may have changed the shock settings.
    const bool is_blurred = control_.blur() > 0.0;
    if (is_blurred) shock_->set_blur(control_.blur());
    const bool holds_sensor = shock_ != nullptr && control_.holds_sensor();
    if (holds_sensor) shock_->hold(run_.state, control_.held_share());
    if (is_blurred || holds_sensor || length_factor_ != space_.grid().length_factor) linearize();
    if (control_.wants_boosts() && space_.order() > 0) boost_.begin();

    StepOutcome outcome;
    outcome.cfl = prescribed_cfl ? control_.temper(*prescribed_cfl) : control_.cfl();
    const int linear_iterations = solve_for_update(goal, outcome);
    if (outcome.linear_reduction < SolverTuning::useless_reduction) search_along_update(outcome);
    control_.learn(outcome);
    if (boost_.has_begun()) boost_.learn(outcome, sizes_);

    if (is_blurred) shock_->set_blur(0.0);
    if (holds_sensor) shock_->release();
    const bool is_refreshed = refresh_lagged_viscosity();
    const bool is_repaired = control_.take_repair();
    if (is_repaired) repair();
    // The boosts were learnt from the state that has just been mended.
    if (is_repaired && boost_.has_begun()) fill(run_.boosts, 1.0);
    const bool has_band = space_.place_band(run_.state, true);
    if (is_blurred || holds_sensor || is_refreshed || is_repaired || has_band) linearize();
    return {norm_,
            outcome.cfl,
            outcome.length > 0.0 ? space_.norm(update_) : 0.0,
            outcome.length,
            linear_iterations,
            control_.has_failed() || !std::isfinite(norm_),
            is_blurred && control_.blur() == 0.0};
  }

 private:
  void linearize() {
    space_.linearize(run_.state, residual_);
    norm_ = space_.residual_norm(residual_);
    length_factor_ = space_.grid().length_factor;
  }

  int solve_for_update(double goal, StepOutcome& outcome) {
    const Field& steps = system_.inverse_steps();
    compute_inverse_times(space_.grid(), TimeScale::crossing, run_.state.data(), nullptr,
                          steps.data());
    // A slow stream's steps are measured against its own speed, and not that of sound.
    combine(steps, {{1.0 / (outcome.cfl * space_.momentum_weight()), steps.data()}});
    if (boost_.has_begun()) boost_.apply(steps);
    if (!control_.is_calm()) system_.discard_preconditioner();
    outcome.linear_tolerance =
        run_.settings.linear.tolerance.value_or(control_.linear_tolerance(goal / norm_));
    const LinearResult linear = system_.solve(residual_, update_, outcome.linear_tolerance);
    memo_.wants_two_levels = system_.wants_two_levels() ? 1.0 : 0.0;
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
    measure_update(grid, run_.state.data(), update_.data(), SolverTuning::kinetic_share,
                   sizes_.data());
    outcome.size = global_max(largest_magnitude(sizes_), run_.problem.comm);

    const double before = norm_;
    copy(run_.state, previous_);
    for (const double length : SolverTuning::search_lengths) {
      shorten_update(length, trial_);
      take_update(grid, previous_.data(), trial_.data(), run_.state.data());
      linearize();
      add_weighted(grid, residual_.data(), 1.0, Weight::inertia, system_.inverse_steps().data(),
                   trial_.data(), trial_.data());
      outcome.growth = space_.residual_norm(trial_) / before;
      if (outcome.growth < SolverTuning::allowed_growth) {
        outcome.length = length;
        shorten_update(length, update_);
        return;
      }
    }
    copy(previous_, run_.state);
    linearize();
  }

  /// Each element takes the share `length`, or what it safely can if that is less. A short step so
  /// keeps Newton's direction, where uneven shares would open jumps between thin cells.
  void shorten_update(double length, const Field& result) {
    combine(short_sizes_, {{length, sizes_.data()}});
    add_weighted(space_.grid(), nullptr, length, Weight::damping, short_sizes_.data(),
                 update_.data(), result.data());
  }

  /// The limiter cannot mend an element whose mean has no pressure, and may spoil it.
  void repair() {
    copy(run_.state, previous_);
    limit_to_positive(space_.grid(), SolverTuning::repair_floor, run_.state.data(), sizes_.data());
    if (!std::isfinite(space_.norm(run_.state))) copy(previous_, run_.state);
  }

  bool refresh_lagged_viscosity() {
    const ShockSettings& settings = run_.settings.shock;
    if (shock_ == nullptr || !shock_->is_lagged()) return false;
    if (settings.freeze_at && run_.progress.iteration >= *settings.freeze_at &&
        control_.steps() >= SolverTuning::llav_settling_steps)
      return false;
    shock_->refresh(run_.state, settings.relaxation);
    return true;
  }

  Run& run_;
  Memo& memo_;
  Discretization& space_;
  ShockCapturing* shock_;
  StepControl control_;
  NewtonSystem& system_;
  Field residual_;
  Field update_;
  Field previous_;
  /// A step that the search tries, and then its backward-Euler residual.
  Field trial_;
  Field sizes_;
  Field short_sizes_;
  LocalBoost boost_;
  double norm_ = 0.0;
  /// At the last linearisation.
  double length_factor_ = 0.0;
};

}  // namespace

std::unique_ptr<Relaxation> make_pseudo_transient(Run& run, bool is_blurred, Memo& memo) {
  return std::make_unique<PseudoTransient>(run, is_blurred, memo);
}

}  // namespace bowshock
