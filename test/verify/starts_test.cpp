#include <gtest/gtest.h>

#include "verify/cases/random_flows.hpp"
#include "verify/cases/supersonic.hpp"

namespace bowshock::verify {
namespace {

TEST(Starts, TheNextFollowsAFailureOnlyIfStepsAreLeft) {
  // Nothing holds this shock, so every start fails.
  verify::Setup setup = body_flow("blunt-cylinder", small_grid(flight_at_mach(20.0), 4, 6), 1);
  setup.settings.scheme.flux = Flux::central;
  setup.settings.shock.method = ShockMethod::none;
  const Outcome all = Trial(setup).outcome();
  ASSERT_GE(all.attempts.size(), 2U);

  setup.settings.solver.max_iterations = all.attempts.front().iterations;
  const Outcome first = Trial(setup).outcome();
  EXPECT_EQ(first.attempts.size(), 1U);
  EXPECT_EQ(first.residual, all.attempts.front().residual);
}

// With a search along the damped update, this coarse sphere-cone at P4 takes 112 steps.
TEST(Starts, AShortStepDoesNotOpenJumpsBetweenThinCells) {
  constexpr int seed = 110;
  Dice dice(seed);
  const Trial trial(external_flow(seed, dice).setup);
  EXPECT_TRUE(trial.converged());
  EXPECT_LE(trial.outcome().progress.iteration, 80);
}

}  // namespace
}  // namespace bowshock::verify
