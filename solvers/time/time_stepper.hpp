#pragma once

namespace bowshock {

struct Attempt {
  /// If not, the state is as it was.
  bool succeeded = false;
  int linear_iterations = 0;
  /// The local error over what step control allows; zero without an estimate.
  double error = 0.0;
  /// The norm of the rate of change, in scaled units.
  double rate = 0.0;
};

/// Advances a run's state in time. Collective.
class TimeStepper {
 public:
  virtual ~TimeStepper() = default;
  /// A safe multiple of the step that `TimeScale::stability` gives.
  [[nodiscard]] virtual double default_cfl() const = 0;
  /// `cfl` itself if the integrator is stable there. Else it warns, and returns the default.
  virtual double cut_to_stable(double cfl) = 0;
  /// Both are in seconds. The attempt counts only once the formulas have been checked.
  virtual Attempt advance(double time, double step) = 0;
};

}  // namespace bowshock
