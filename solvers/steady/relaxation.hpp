#pragma once

#include <optional>

namespace bowshock {

struct StepResult {
  /// The norm of the scaled steady residual afterwards.
  double residual = 0.0;
  double cfl = 0.0;
  /// The norm of the change of state.
  double change = 0.0;
  /// The share of the update that was taken; zero if the state is unchanged.
  double length = 1.0;
  int linear_iterations = 0;
  /// Nothing more can be tried.
  bool failed = false;
  /// The shocks have just reached their places, which is all that a first guess needs.
  bool has_placed_shocks = false;
};

/// A way to march a run's state towards the steady one, at one order. Collective.
class Relaxation {
 public:
  virtual ~Relaxation() = default;
  [[nodiscard]] virtual double residual() const = 0;
  /// Says that the discretisation has changed since the last step.
  virtual void refresh() {}
  /// `goal` is the residual at which the caller will stop.
  virtual StepResult step(std::optional<double> prescribed_cfl, double goal) = 0;
};

}  // namespace bowshock
