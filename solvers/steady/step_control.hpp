#pragma once

#include "core/settings.hpp"
#include "solvers/tuning.hpp"

namespace bowshock {

/// How one pseudo-time step went.
struct StepOutcome {
  double cfl = 0.0;
  double linear_tolerance = 0.0;
  double linear_reduction = 1.0;
  /// The largest update, in multiples of what one step may do.
  double size = 0.0;
  /// Zero if the step was rejected.
  double length = 0.0;
  /// The backward-Euler residual after the step over that before.
  double growth = 0.0;
};

/// Chooses the CFL number, and the blur that lets a shock cross the mesh.
///
/// Newton's method moves a sharp shock by less than a cell a step. So a fast flow starts, at P0,
/// with viscosity that spreads it over many cells, and that is taken away as the steps get easy.
class StepControl {
 public:
  /// `earlier_cfl` is the last one of the run so far, or zero.
  StepControl(const Settings& settings, int order, double earlier_cfl);

  [[nodiscard]] double cfl() const { return cfl_; }
  /// A prescribed CFL number, less what rejected steps have taught.
  [[nodiscard]] double temper(double prescribed) const { return caution_ * prescribed; }
  /// In cells.
  [[nodiscard]] double blur() const { return blur_; }
  /// The Jacobian hardly changes any more.
  [[nodiscard]] bool is_calm() const { return is_calm_; }
  [[nodiscard]] bool has_failed() const {
    return cfl_ < SolverTuning::hopeless_cfl || caution_ < SolverTuning::hopeless_caution;
  }

  void learn(const StepOutcome& step);
  /// Whether the state should be repaired now; if so, the CFL number starts afresh.
  bool take_repair();

 private:
  double cfl_;
  double caution_ = 1.0;
  double blur_ = 0.0;
  bool is_calm_ = false;
  bool is_prescribed_;
  int repairs_left_ = SolverTuning::most_repairs;
};

}  // namespace bowshock
