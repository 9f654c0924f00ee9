#include "solvers/steady/step_control.hpp"

#include <algorithm>

#include "physics/units.hpp"
#include "solvers/space/device_grid.hpp"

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

StepControl::StepControl(const Settings& settings, int order, double earlier_cfl)
    : cfl_(earlier_cfl > 0.0
               ? std::clamp(earlier_cfl, Tuning::least_inherited_cfl, Tuning::most_inherited_cfl)
               : Tuning::first_cfl),
      is_prescribed_(settings.solver.cfl.has_value()) {
  if (order == 0 && !is_prescribed_ && captures_shocks(settings) &&
      freestream_mach(settings) > Tuning::blurred_mach) {
    blur_ = Tuning::first_blur;
    cfl_ = 1.0;
  }
}

void StepControl::learn(const StepOutcome& step) {
  const bool is_easy = step.length == 1.0 && step.size < 1.0;
  is_calm_ = is_easy && step.size < Tuning::calm_update && step.growth < Tuning::calm_update &&
             step.cfl > Tuning::calm_cfl && blur_ == 0.0;
  if (is_prescribed_) {
    caution_ = std::min(1.0, caution_ * std::min(ease_of(step), 2.0));
    return;
  }

  cfl_ *= ease_of(step);
  // A longer step would only make the linear system harder still.
  if (!(step.linear_reduction <= step.linear_tolerance)) cfl_ = std::min(cfl_, step.cfl);
  if (!(step.linear_reduction < std::sqrt(step.linear_tolerance)))
    cfl_ = std::min(cfl_, 0.5 * step.cfl);
  cfl_ = std::min(cfl_, blur_ > 0.0 ? Tuning::highest_blurred_cfl : Tuning::highest_cfl);

  if (is_easy && step.cfl > Tuning::blur_release_cfl) {
    blur_ *= blur_ > Tuning::arrived_blur ? 0.5 : 0.25;
    if (blur_ < Tuning::last_blur) blur_ = 0.0;
  }
}

bool StepControl::take_repair() {
  if (cfl_ > Tuning::repair_cfl || blur_ > 0.0 || repairs_left_ == 0) return false;
  --repairs_left_;
  cfl_ = Tuning::first_cfl;
  return true;
}

}  // namespace bowshock
