#pragma once

#include "core/settings.hpp"
#include "solvers/steady/memo.hpp"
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

/// The blur with which a fast flow sets out on a mesh of so many elements, in cells.
double first_blur(double elements, int dim);

/// Chooses the CFL number, and the blur that lets a shock cross the mesh.
///
/// Newton's method moves a sharp shock by less than a cell a step. So a fast flow starts, at P0,
/// with viscosity that spreads it over many cells, and that is taken away as the steps get easy.
class StepControl {
 public:
  /// A stage begins with `blur`. `earlier_cfl` is the last one of the run so far, or zero. It keeps
  /// its state in `memo`, and goes on from that if the stage has taken steps.
  StepControl(const SolverSettings& solver, int order, double blur, double earlier_cfl, Memo& memo);

  [[nodiscard]] double cfl() const { return memo_.cfl; }
  /// A prescribed CFL number, less what rejected steps have taught.
  [[nodiscard]] double temper(double prescribed) const { return memo_.caution * prescribed; }
  /// In cells.
  [[nodiscard]] double blur() const { return memo_.blur; }
  /// The Jacobian changes little.
  [[nodiscard]] bool is_calm() const { return memo_.is_calm != 0.0; }
  /// In thin cells the shock sensor can switch too sharply for Newton's method. So after a step
  /// that failed, the next few leave it out of the Jacobian.
  [[nodiscard]] bool holds_sensor() const { return memo_.held_steps > 0.0; }
  /// How far the held speeds move towards the sensor's.
  [[nodiscard]] double held_share() const {
    return memo_.held_last != 0.0 ? SolverTuning::held_share : 1.0;
  }
  /// Of this stage.
  [[nodiscard]] double steps() const { return memo_.steps; }
  /// See LocalBoost. Once this holds, it stays so.
  [[nodiscard]] bool wants_boosts() const { return is_restless() || memo_.is_bold != 0.0; }
  [[nodiscard]] bool has_failed() const {
    return memo_.cfl < SolverTuning::hopeless_cfl || memo_.caution < SolverTuning::hopeless_caution;
  }

  /// For a step whose residual would be at its goal if it fell to this share.
  [[nodiscard]] double linear_tolerance(double wanted_fall) const;

  void learn(const StepOutcome& step);
  /// Whether the state should be repaired now; if so, the CFL number starts afresh.
  bool take_repair();

 private:
  /// Some part of the flow has kept the steps short.
  [[nodiscard]] bool is_restless() const { return memo_.usual_cfl < SolverTuning::restless_cfl; }

  Memo& memo_;
  bool is_prescribed_;
};

}  // namespace bowshock
