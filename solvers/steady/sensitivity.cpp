#include "solvers/steady/sensitivity.hpp"

#include <algorithm>

#include "core/analysis/error_estimate.hpp"
#include "kernels/state/field_algebra.hpp"
#include "kernels/state/time_scales.hpp"
#include "solvers/space/loads.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {
namespace {

using Tuning = EstimateTuning;

void settle_viscosity(Discretization& space, const Field& state) {
  if (ShockCapturing* shock = space.shock_capturing()) shock->refresh(state, 1.0);
  space.place_band(state);
}

WallEffects weighted(WallEffects effects, const Tuning::Weights& weights) {
  for (BoundaryLoads& loads : effects.loads) {
    loads.force = weights.force * loads.force;
    loads.moment = weights.force * loads.moment;
    loads.heat_rate *= weights.heat;
  }
  for (std::vector<double>& heat_fluxes : effects.heat_fluxes) {
    for (double& heat_flux : heat_fluxes) heat_flux *= weights.heat;
  }
  return effects;
}

/// The derivatives of a steady solution's effects on the walls.
class Sensitivity {
 public:
  explicit Sensitivity(Run& run)
      : run_(run),
        space_(*run.discretization),
        system_(run.newton_system()),
        residual_(space_.make_field("residual")),
        right_side_(space_.make_field("right_side")),
        change_(space_.make_field("change")) {
    // It becomes the viscosity that another discretisation will find too.
    settle_viscosity(space_, run.state);
    effects_ = wall_effects(space_, run.state);
    space_.linearize(run.state, residual_);
    const Field& steps = system_.inverse_steps();
    compute_inverse_times(space_.grid(), TimeScale::crossing, run.state.data(), nullptr,
                          steps.data());
    combine(steps, {{1.0 / Tuning::cfl, steps.data()}});
  }

  /// Whether every linear solve so far has converged.
  [[nodiscard]] bool is_sound() const { return is_sound_; }

  WallEffects by_shock_thickness() {
    ShockCapturing* shock = space_.shock_capturing();
    if (shock == nullptr) return {};
    shock->nudge(1.0 + Tuning::step);
    const WallEffects direct = compare_with(space_);
    shock->nudge(1.0);
    return with_answer(direct);
  }

  WallEffects by_parameter(double SchemeSettings::*parameter) {
    SpaceSettings settings = run_.settings;
    settings.scheme.*parameter += Tuning::step;
    const PosedProblem& problem = run_.problem;
    Discretization other({settings, problem.part, problem.comm, problem.smooth_lengths},
                         space_.order());
    settle_viscosity(other, run_.state);
    return with_answer(compare_with(other));
  }

  /// What one more Newton step would do. It comes last, to see whether that could matter.
  WallEffects of_remainder() {
    if (space_.norm(residual_) <= Tuning::negligible_remainder * largest_right_side_) return {};
    copy(residual_, right_side_);
    return with_answer({});
  }

 private:
  [[nodiscard]] WallEffects slope_to(WallEffects effects, double step) const {
    accumulate(effects, -1.0, effects_);
    WallEffects slope;
    accumulate(slope, 1.0 / step, effects);
    return slope;
  }

  /// Returns the effects' slope with the state held fixed. The residual's goes to the right side.
  WallEffects compare_with(Discretization& other) {
    other.residual(run_.state, ResidualForm::scaled, right_side_);
    combine(right_side_,
            {{1.0 / Tuning::step, right_side_.data()}, {-1.0 / Tuning::step, residual_.data()}});
    return slope_to(wall_effects(other, run_.state), Tuning::step);
  }

  /// Adds the effects of the change of state that balances the right side.
  WallEffects with_answer(WallEffects effects) {
    const double size = space_.norm(right_side_);
    largest_right_side_ = std::max(largest_right_side_, size);
    if (size == 0.0 || !is_sound_) return effects;
    const LinearResult result = system_.solve_again(right_side_, change_, Tuning::linear_tolerance);
    is_sound_ = result.reduction < Tuning::useless_reduction;
    if (!is_sound_) return effects;
    combine(change_, {{-Tuning::small_share, change_.data()}, {1.0, run_.state.data()}});
    accumulate(effects, 1.0, slope_to(wall_effects(space_, change_), Tuning::small_share));
    return effects;
  }

  Run& run_;
  Discretization& space_;
  NewtonSystem& system_;
  Field residual_;
  Field right_side_;
  Field change_;
  WallEffects effects_;
  double largest_right_side_ = 0.0;
  bool is_sound_ = true;
};

}  // namespace

std::optional<ErrorSources> find_error_sources(Run& run) {
  Sensitivity slopes(run);
  ErrorSources sources;
  sources.resolution.push_back(
      weighted(slopes.by_parameter(&SchemeSettings::correction_shift), Tuning::correction_weights));
  if (run.discretization->grid().physics.viscous) {
    sources.resolution.push_back(
        weighted(slopes.by_parameter(&SchemeSettings::penalty_factor), Tuning::penalty_weights));
  }
  sources.shocks = weighted(slopes.by_shock_thickness(), Tuning::shock_weights);
  sources.iteration = weighted(slopes.of_remainder(), {Tuning::safety, Tuning::safety});
  return slopes.is_sound() ? std::optional(sources) : std::nullopt;
}

}  // namespace bowshock
