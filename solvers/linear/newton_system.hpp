#pragma once

#include <memory>

#include "solvers/linear/gmres.hpp"
#include "solvers/linear/level_choice.hpp"
#include "solvers/linear/linear_plan.hpp"
#include "solvers/linear/preconditioner.hpp"
#include "solvers/space/discretization.hpp"

namespace bowshock {

/// Solves (mass over time step + J) x = b at the discretisation's last linearisation, and keeps
/// the preconditioner for as long as it works. Collective.
class NewtonSystem {
 public:
  NewtonSystem(Discretization& discretization, const LinearPlan& plan);

  /// One for each element; the caller fills it.
  [[nodiscard]] const Field& inverse_steps() const { return inverse_steps_; }
  /// Says that the matrix has changed too much for the preconditioner.
  void discard_preconditioner() { is_usable_ = false; }
  /// Whether the smoother alone has proved too slow, which a restart tells the new system.
  [[nodiscard]] bool wants_two_levels() const {
    return levels_.uses_two() || fresh_pace_ > SolverTuning::slow_pace;
  }
  void ask_for_two_levels() { escalate(HUGE_VAL); }

  /// It may stop ten times short of the tolerance, if that saves a new preconditioner.
  LinearResult solve(const Field& right_side, const Field& solution, double tolerance);
  /// For a matrix that is nearly the last one: it keeps the preconditioner unless that fails.
  LinearResult solve_again(const Field& right_side, const Field& solution, double tolerance);

 private:
  void build_preconditioner();
  /// Strengthens the preconditioner if its `pace` is slow.
  void escalate(double pace);
  ApproximateInverse& preconditioner() { return levels_.uses_two() ? *two_levels_ : *smoother_; }
  LinearResult iterate(const Field& right_side, const Field& solution, double tolerance, int limit);

  Discretization& discretization_;
  LinearPlan plan_;
  Field inverse_steps_;
  /// Of a slow stream: the right side and a Krylov vector, with their momentum weighed anew.
  Field weighed_;
  Field unweighed_;
  std::unique_ptr<ApproximateInverse> smoother_;
  std::unique_ptr<ApproximateInverse> two_levels_;
  LevelChoice levels_;
  Gmres gmres_;
  bool overlaps_ = false;
  bool is_usable_ = false;
  /// Iterations for each factor of ten when the preconditioner was new.
  double fresh_pace_ = 0.0;
  /// Iterations beyond that pace since then.
  double wasted_ = 0.0;
};

}  // namespace bowshock
