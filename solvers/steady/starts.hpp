#pragma once

#include <optional>
#include <vector>

#include "solvers/run.hpp"

namespace bowshock {

/// One solve on the way to the steady state, which starts from the result of the one before.
struct Stage {
  int order = 0;
  /// The least scale of the artificial viscosity.
  double viscosity = 0.0;
  /// Any other stage only supplies a first guess, so it gets a loose goal, and the solve goes on
  /// whether or not it converges.
  bool is_final = false;
  /// See StepControl.
  bool is_blurred = false;
  /// See Physics::reaction_delay.
  double reaction_delay = 0.0;
  /// It waits as long for progress as a final one does.
  bool is_patient = false;
  /// Whether a fitted shock moves.
  bool moves_shock = false;
  /// It ends at the first step that is cut short.
  bool is_wary = false;
  /// Multiplies the goal of a first guess.
  double ease = 1.0;
};

/// The case's own scheme comes last, and is all that an unsteady run has.
std::vector<Stage> plan_stages(const Settings& settings, Start start = Start::automatic);

/// The ways in which a run may set out for its steady state. Every member is collective.
class Starts {
 public:
  explicit Starts(Run& run) : run_(run), first_lengths_(run.shock_lengths()) {}

  /// The most promising first.
  std::vector<Start> plan();
  /// Gives the run the start's first state.
  void begin(Start start);

 private:
  const std::optional<Solution>& channel_flow();

  Run& run_;
  std::vector<double> first_lengths_;
  bool has_sought_channel_ = false;
  bool channel_has_shock_ = false;
  std::optional<Solution> channel_flow_;
};

/// Its word in a case file; `automatic` stands for a solution that was given.
const char* word_of(Start start);

}  // namespace bowshock
