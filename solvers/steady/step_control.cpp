#include "solvers/steady/step_control.hpp"

#include <algorithm>

#include "core/physics/units.hpp"
#include "solvers/space/device_grid.hpp"

namespace bowshock {
namespace {

constexpr double first_blur = 10.0;
constexpr double last_blur = 0.02;
/// Slower streams have no shocks that need to travel.
constexpr double blurred_mach = 0.7;

/// The factor on the CFL number that the step has earned.
double ease_of(const StepOutcome& step) {
  if (step.length == 0.0) return 0.2;
  if (step.length < 1.0) return step.length < 0.5 ? 0.5 : 0.8;
  // Aim for updates a little beyond the bound, since local damping absorbs those.
  constexpr double aimed_size = 3.0;
  return std::clamp(std::min(aimed_size / step.size, StepControl::allowed_growth / step.growth),
                    0.3, 10.0);
}

}  // namespace

StepControl::StepControl(const Settings& settings, int order, double earlier_cfl)
    : cfl_(earlier_cfl > 0.0 ? std::clamp(earlier_cfl, 1.0, 100.0) : 10.0),
      is_prescribed_(settings.solver.cfl.has_value()) {
  if (order == 0 && !is_prescribed_ && captures_shocks(settings) &&
      freestream_mach(settings) > blurred_mach) {
    blur_ = first_blur;
    cfl_ = 1.0;
  }
}

void StepControl::learn(const StepOutcome& step) {
  const bool is_easy = step.length == 1.0 && step.size < 1.0;
  is_calm_ = is_easy && step.size < 0.3 && step.growth < 0.3 && step.cfl > 1e3 && blur_ == 0.0;
  if (is_prescribed_) {
    caution_ = std::min(1.0, caution_ * std::min(ease_of(step), 2.0));
    return;
  }

  cfl_ *= ease_of(step);
  // A longer step would only make the linear system harder still.
  if (!(step.linear_reduction <= step.linear_tolerance)) cfl_ = std::min(cfl_, step.cfl);
  if (!(step.linear_reduction < std::sqrt(step.linear_tolerance)))
    cfl_ = std::min(cfl_, 0.5 * step.cfl);
  cfl_ = std::min(cfl_, blur_ > 0.0 ? 1e4 : 1e12);

  if (is_easy && step.cfl > 100.0) {
    // Once the shock is thinner than a cell it has arrived, and only the boundary layer is left.
    blur_ *= blur_ > 0.2 ? 0.5 : 0.25;
    if (blur_ < last_blur) blur_ = 0.0;
  }
}

bool StepControl::take_repair() {
  if (cfl_ > 0.05 || blur_ > 0.0 || repairs_left_ == 0) return false;
  --repairs_left_;
  cfl_ = 10.0;
  return true;
}

}  // namespace bowshock
