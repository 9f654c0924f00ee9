#include "solvers/time/explicit_stepper.hpp"

#include <gtest/gtest.h>

#include "kernels/backend/traffic.hpp"
#include "test/support/discrete_flow.hpp"

namespace bowshock::test {
namespace {

constexpr double short_step = 1e-6;

struct Marching {
  Settings settings;
  MeshPart part;
  Run run;
  std::optional<ExplicitStepper> stepper;

  Marching(const FlowCase& flow, Integrator integrator, MPI_Comm comm)
      : settings(flow.settings), part(flow.part(comm)), run(settings, part, comm) {
    settings.solver.mode = SolverMode::unsteady;
    settings.solver.integrator = integrator;
    run.start(settings.scheme.order);
    stepper.emplace(run);
  }
};

TEST(ExplicitStepper, WaitsNoMoreOftenForMoreStages) {
  FlowCase flow = wavy_box(Geometry::plane, EquationSet::euler, 1);
  flow.boundary("top").state.density = Expression("5e-6 + t");
  flow.settings.source = {Expression("t * x"), 0.0, 0.0, 0.0};
  for (const Integrator integrator :
       {Integrator::forward_euler, Integrator::ssp_rk3, Integrator::low_storage_rk4}) {
    Marching marching(flow, integrator, MPI_COMM_SELF);
    ASSERT_TRUE(marching.stepper->advance(0.0, short_step).succeeded);
    traffic() = {};
    ASSERT_TRUE(marching.stepper->advance(short_step, short_step).succeeded);
    // One is for the faults, and one for the norm of the rate.
    EXPECT_EQ(traffic().waits, 2);
    EXPECT_EQ(traffic().bytes, 2 * sizeof(double));
  }
}

TEST(ParallelExplicitStepper, FailsAStepWhoseLaterStagesMendTheFirst) {
  FlowCase flow = wavy_box(Geometry::plane, EquationSet::euler, 0);
  // The first stage takes more energy than one corner has, and the second brings it back.
  flow.settings.source = {
      0.0, 0.0, 0.0, Expression("(x > 0.7 && y > 0.6) * (t == 0 ? -2e6 : t == 1e-6 ? 2e6 : 0)")};
  Marching marching(flow, Integrator::ssp_rk3, MPI_COMM_WORLD);
  const Numbers before = to_host(marching.run.state);
  EXPECT_FALSE(marching.stepper->advance(0.0, short_step).succeeded);
  EXPECT_EQ(to_host(marching.run.state), before);
  EXPECT_TRUE(marching.stepper->advance(1.0, short_step).succeeded);
}

TEST(ParallelExplicitStepper, LeavesNoTraceOfAFailedStep) {
  const FlowCase gas =
      with_shock(wavy_box(Geometry::plane, EquationSet::euler, 2), ShockMethod::llav);
  FlowCase scalar = wavy_box(Geometry::plane, EquationSet::advection_diffusion, 2);
  scalar.settings.initial.value = Expression("x");
  for (const FlowCase& flow : {gas, scalar}) {
    for (const Integrator integrator : {Integrator::ssp_rk3, Integrator::low_storage_rk4}) {
      Marching failed(flow, integrator, MPI_COMM_WORLD);
      EXPECT_FALSE(failed.stepper->advance(0.0, 1e200).succeeded);
      Discretization& space = *failed.run.discretization;
      if (const ShockCapturing* shock = space.shock_capturing()) {
        EXPECT_LT(largest(shock->viscosities(space.shock_speeds(failed.run.state))), HUGE_VAL);
      }
      Marching fresh(flow, integrator, MPI_COMM_WORLD);
      EXPECT_TRUE(failed.stepper->advance(0.0, short_step).succeeded);
      EXPECT_TRUE(fresh.stepper->advance(0.0, short_step).succeeded);
      EXPECT_EQ(to_host(failed.run.state), to_host(fresh.run.state));
    }
  }
}

}  // namespace
}  // namespace bowshock::test
