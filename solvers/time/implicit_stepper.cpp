#include "solvers/time/implicit_stepper.hpp"

#include <array>

#include "core/collective.hpp"
#include "kernels/state/admissibility.hpp"
#include "kernels/state/field_algebra.hpp"
#include "physics/units.hpp"
#include "solvers/linear/newton_system.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

/// The implicit half of ARK3(2)4L[2]SA (Kennedy and Carpenter 2003): L-stable and stiffly accurate.
namespace esdirk {
constexpr double diagonal = 1767732205903.0 / 4055673282236.0;
constexpr std::array<double, 4> times{0.0, 2.0 * diagonal, 0.6, 1.0};
constexpr std::array<std::array<double, 3>, 4> earlier{{
    {0.0, 0.0, 0.0},
    {diagonal, 0.0, 0.0},
    {2746238789719.0 / 10658868560708.0, -640167445237.0 / 6845629431997.0, 0.0},
    {1471266399579.0 / 7840856788654.0, -4482444167858.0 / 7529755066697.0,
     11266239266428.0 / 11593286722821.0},
}};
constexpr std::array<double, 4> embedded{
    2756255671327.0 / 12835298489170.0, -10771552573575.0 / 22201958757719.0,
    9247589265047.0 / 10645013368117.0, 2193209047091.0 / 5459859503100.0};
}  // namespace esdirk

class ImplicitStepper final : public TimeStepper {
 public:
  ImplicitStepper(Run& run, bool controlled)
      : run_(run),
        space_(*run.discretization),
        settings_(run.settings.solver),
        controlled_(controlled),
        system_(space_, run.linear_plan()),
        previous_(space_.make_field("previous")),
        anchor_(space_.make_field("anchor")),
        residual_(space_.make_field("residual")),
        update_(space_.make_field("update")),
        sizes_(space_.make_element_field("update_sizes")) {
    if (settings_.integrator == Integrator::backward_euler) return;
    for (Field& rate : rates_) rate = space_.make_field("stage_rate");
    if (settings_.integrator == Integrator::bdf2) older_ = space_.make_field("older");
  }

  [[nodiscard]] double default_cfl() const override { return SolverTuning::first_cfl; }
  double cut_to_stable(double cfl) override { return cfl; }

  Attempt advance(double time, double seconds) override {
    const double step = seconds / Units(run_.settings).time();
    if (ShockCapturing* shock = space_.shock_capturing()) shock->refresh(run_.state, 1.0);
    copy(run_.state, previous_);
    attempt_ = {};
    if (settings_.integrator == Integrator::backward_euler) {
      copy(previous_, anchor_);
      attempt_.succeeded = solve_stage(time + seconds, step);
    } else if (settings_.integrator == Integrator::bdf2 && step < 2.4 * last_step_) {
      attempt_.succeeded = take_bdf2_step(time + seconds, step);
    } else {
      // This also starts BDF2, and takes over when a step grows beyond what BDF2 is stable for.
      attempt_.succeeded = take_esdirk_step(time, seconds, step);
    }
    if (!attempt_.succeeded) {
      copy(previous_, run_.state);
      return attempt_;
    }

    combine(update_, {{1.0 / step, run_.state.data()}, {-1.0 / step, previous_.data()}});
    attempt_.rate = space_.norm(update_);
    if (older_.data() != nullptr) copy(previous_, older_);
    last_step_ = step;
    return attempt_;
  }

 private:
  bool take_bdf2_step(double end_time, double step) {
    const double ratio = step / last_step_;
    const double lead = ratio * ratio / (1.0 + 2.0 * ratio);
    combine(anchor_, {{1.0 + lead, previous_.data()}, {-lead, older_.data()}});
    return solve_stage(end_time, step * (1.0 + ratio) / (1.0 + 2.0 * ratio));
  }

  bool take_esdirk_step(double time, double seconds, double step) {
    space_.set_time(time);
    space_.residual(run_.state, ResidualForm::rate, rates_[0]);
    const double stage_step = esdirk::diagonal * step;
    for (int stage = 1; stage < 4; ++stage) {
      copy(previous_, anchor_);
      for (int k = 0; k < stage; ++k) {
        combine(anchor_,
                {{1.0, anchor_.data()}, {step * esdirk::earlier[stage][k], rates_[k].data()}});
      }
      if (!solve_stage(time + esdirk::times[stage] * seconds, stage_step)) return false;
      // From the stage's own equation, since the residual would amplify Newton's leftover error.
      combine(rates_[stage],
              {{1.0 / stage_step, run_.state.data()}, {-1.0 / stage_step, anchor_.data()}});
    }
    if (!controlled_) return true;

    const auto term = [&](int k) {
      const double weight = k < 3 ? esdirk::earlier[3][k] : esdirk::diagonal;
      return Term{step * (weight - esdirk::embedded[k]), rates_[k].data()};
    };
    combine(update_, {term(0), term(1), term(2), term(3)});
    attempt_.error = space_.norm(update_) / settings_.step_tolerance;
    return attempt_.error <= 1.0;
  }

  /// The norm of mass (state - anchor) / step + R, which it leaves in `residual_`.
  double stage_residual() {
    space_.linearize(run_.state, residual_);
    combine(update_, {{1.0, run_.state.data()}, {-1.0, anchor_.data()}});
    add_weighted(space_.grid(), residual_.data(), 1.0, Weight::inertia,
                 system_.inverse_steps().data(), update_.data(), residual_.data());
    return space_.norm(residual_);
  }

  bool solve_stage(double time, double step) {
    constexpr int most_iterations = 20;
    constexpr double round_off = 1e-13;
    space_.set_time(time);
    if (std::abs(std::log(step / preconditioned_step_)) > 0.5) {
      system_.discard_preconditioner();
      preconditioned_step_ = step;
    }
    fill(system_.inverse_steps(), 1.0 / step);

    double norm = stage_residual();
    const double goal = std::max(settings_.step_tolerance * norm, round_off);
    for (int iteration = 0; iteration < most_iterations && norm > goal; ++iteration) {
      const LinearResult linear = system_.solve(
          residual_, update_,
          std::clamp(SolverTuning::share_of_goal * goal / norm,
                     SolverTuning::tightest_stage_tolerance, SolverTuning::loosest_tolerance));
      attempt_.linear_iterations += linear.iterations;
      if (!(linear.reduction < 1.0)) return false;
      combine(update_, {{-1.0, update_.data()}});
      measure_update(space_.grid(), run_.state.data(), update_.data(), 1.0, sizes_.data());
      const double size = global_max(largest_magnitude(sizes_), run_.problem.comm);
      const bool is_negligible = space_.norm(update_) < round_off;
      combine(run_.state, {{1.0, run_.state.data()}, {1.0 / std::max(size, 1.0), update_.data()}});
      norm = stage_residual();
      if (is_negligible) return true;
    }
    return norm <= goal;
  }

  Run& run_;
  Discretization& space_;
  const SolverSettings& settings_;
  bool controlled_;
  NewtonSystem system_;
  Field previous_;
  Field older_;
  /// The part of a stage's value that earlier stages fix.
  Field anchor_;
  Field residual_;
  Field update_;
  Field sizes_;
  std::array<Field, 4> rates_;
  double last_step_ = 0.0;
  double preconditioned_step_ = 1.0;
  Attempt attempt_;
};

}  // namespace

std::unique_ptr<TimeStepper> make_implicit_stepper(Run& run, bool controlled) {
  return std::make_unique<ImplicitStepper>(run, controlled);
}

}  // namespace bowshock
