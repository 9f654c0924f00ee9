#pragma once

#include "solvers/run.hpp"
#include "solvers/time/time_stepper.hpp"

namespace bowshock {

/// Forward Euler, SSP-RK3 or low-storage RK4, with the positivity limiter after every stage.
class ExplicitStepper final : public TimeStepper {
 public:
  explicit ExplicitStepper(Run& run);

  [[nodiscard]] double default_cfl() const override;
  double cut_to_stable(double cfl) override;
  Attempt advance(double time, double step) override;
  /// Every element takes `cfl` times its own stable step. False leaves the state as it was.
  bool step_locally(double cfl);
  [[nodiscard]] const Field& previous() const { return previous_; }

 private:
  /// How many times faster than sound the flux of a very slow stream damps pressure.
  [[nodiscard]] double stiffness() const;
  /// With `inverse_steps_` filled if `local`, when `step` is a CFL number.
  bool take_stages(double time, double step, bool local);

  Run& run_;
  Discretization& space_;
  Integrator integrator_;
  Field previous_;
  Field rate_;
  Field increment_;
  Field inverse_steps_;
};

}  // namespace bowshock
