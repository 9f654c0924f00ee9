#include "solvers/steady/step_control.hpp"

#include <algorithm>
#include <cmath>

namespace bowshock {
namespace {

using Tuning = SolverTuning;

/// The factor on the CFL number that the step has earned.
double ease_of(const StepOutcome& step) {
  if (step.length == 0.0) return Tuning::after_rejection;
  if (step.length < 1.0)
    return step.length < 0.5 ? Tuning::after_short_step : Tuning::after_shortened_step;
  return std::clamp(
      std::min(Tuning::aimed_update_size / step.size, Tuning::allowed_growth / step.growth),
      Tuning::hardest_cut, Tuning::boldest_rise);
}

}  // namespace

double first_blur(double elements, int dim) {
  const double cells = std::pow(elements, 1.0 / dim);
  return std::ldexp(Tuning::first_blur, std::max(std::ilogb(cells / Tuning::blurred_cells), 0));
}

StepControl::StepControl(const SolverSettings& solver, int order, double blur, double earlier_cfl,
                         Memo& memo)
    : memo_(memo), is_prescribed_(solver.cfl.has_value()) {
  if (memo.steps > 0.0 && memo.cfl > 0.0) return;
  memo.cfl = earlier_cfl > 0.0
                 ? std::clamp(earlier_cfl, Tuning::least_inherited_cfl, Tuning::most_inherited_cfl)
                 : Tuning::first_cfl;
  if (memo.has_settled != 0.0 && !is_prescribed_ && order >= Tuning::least_bold_order &&
      earlier_cfl >= Tuning::bold_cfl) {
    memo.cfl = Tuning::bold_cfl;
    memo.is_bold = 1.0;
  }
  if (blur == 0.0) return;
  memo.blur = blur;
  memo.cfl = 1.0;
}

double StepControl::linear_tolerance(double wanted_fall) const {
  // The blur falls only after easy steps, which rough solves would delay.
  const double forced = memo_.blur > 0.0 ? 0.0 : Tuning::forcing * memo_.growth * memo_.growth;
  return std::clamp(std::max(Tuning::share_of_goal * wanted_fall, forced),
                    is_calm() ? Tuning::tightest_calm_tolerance : Tuning::tightest_tolerance,
                    Tuning::loosest_tolerance);
}

void StepControl::learn(const StepOutcome& step) {
  const bool is_easy = step.length == 1.0 && step.size < 1.0;
  memo_.is_calm = is_easy && step.growth < Tuning::calm_growth && step.cfl > Tuning::calm_cfl &&
                  memo_.blur == 0.0;
  memo_.growth = step.length == 1.0 ? step.growth : 0.0;
  if (is_prescribed_) {
    memo_.caution = std::min(1.0, memo_.caution * std::min(ease_of(step), 2.0));
    return;
  }

  memo_.held_last = holds_sensor() ? 1.0 : 0.0;
  if (holds_sensor()) {
    --memo_.held_steps;
  } else if (step.length < Tuning::length_that_holds && memo_.blur == 0.0) {
    memo_.held_steps = Tuning::held_steps;
  }
  if (memo_.blur == 0.0 && !is_restless())
    memo_.usual_cfl *= std::pow(step.cfl / memo_.usual_cfl, Tuning::usual_cfl_share);

  if (step.length < 1.0) memo_.cfl = std::min(memo_.cfl, Tuning::settled_cfl);
  memo_.cfl *= ease_of(step);
  // A longer step would only make the linear system harder still.
  if (!(step.linear_reduction <= step.linear_tolerance)) memo_.cfl = std::min(memo_.cfl, step.cfl);
  if (!(step.linear_reduction < std::sqrt(step.linear_tolerance)))
    memo_.cfl = std::min(memo_.cfl, 0.5 * step.cfl);
  memo_.cfl =
      std::min(memo_.cfl, memo_.blur > 0.0 ? Tuning::highest_blurred_cfl : Tuning::highest_cfl);

  const bool has_arrived = memo_.blur <= Tuning::arrived_blur;
  const bool has_followed =
      has_arrived ? step.length == 1.0 && step.size < Tuning::arrived_update_size : is_easy;
  if (has_followed && step.cfl > Tuning::blur_release_cfl) {
    memo_.blur *= has_arrived ? 0.25 : 0.5;
    if (memo_.blur < Tuning::last_blur) memo_.blur = 0.0;
  }
}

bool StepControl::take_repair() {
  if (memo_.cfl > Tuning::repair_cfl || memo_.blur > 0.0 || memo_.repairs >= Tuning::most_repairs)
    return false;
  ++memo_.repairs;
  memo_.cfl = Tuning::first_cfl;
  return true;
}

}  // namespace bowshock
