#include <gmock/gmock.h>

#include "kernels/backend/traffic.hpp"
#include "solvers/simulation.hpp"
#include "test/support/flow_case.hpp"

// What a GPU would pay for dearly.

namespace bowshock::test {
namespace {

/// Watches the third to the sixth iteration. Before them the launchers still size their scratch.
struct Watcher final : Observer {
  Traffic seen;
  std::set<std::string> labels;

  ~Watcher() override { traffic() = {}; }

  bool on_iteration(const IterationReport& report, Simulation& /*simulation*/) override {
    if (report.progress.iteration == 2) traffic() = {};
    traffic().labels = report.progress.iteration < 6 ? &labels : nullptr;
    seen = traffic();
    return report.progress.iteration < 6;
  }
};

void expect_resident(FlowCase flow, double fields_copied = 0.5) {
  flow.settings.solver.order_sequencing = false;
  const MeshPart part = flow.part(MPI_COMM_WORLD);
  Simulation simulation(flow.settings, part, MPI_COMM_WORLD);
  Watcher watcher;
  ASSERT_EQ(simulation.solve(watcher).progress.iteration, 6);
  EXPECT_EQ(watcher.seen.allocations, 0);
  EXPECT_THAT(watcher.labels, testing::Contains("bowshock::residual::divergence"));
  EXPECT_THAT(watcher.labels, testing::Each(testing::StartsWith("bowshock::")));

  // Fetching the solution does both of the forbidden things, which shows that they are counted.
  traffic() = {};
  const std::size_t field_bytes = simulation.admissible_solution().values.size() * sizeof(double);
  EXPECT_GT(traffic().allocations, 0);
  EXPECT_GE(traffic().largest_transfer, field_bytes);
  EXPECT_LT(watcher.seen.largest_transfer, fields_copied * field_bytes);
}

TEST(ParallelResidency, HoldsInNewtonIterations) {
  FlowCase flow = blunt_body({18, 18}, 2);
  flow.settings.linear.coarse_correction = Toggle::off;
  for (const Preconditioner preconditioner :
       {Preconditioner::block_jacobi, Preconditioner::line, Preconditioner::block_ilu}) {
    flow.settings.linear.preconditioner = preconditioner;
    expect_resident(flow);
  }
  flow.settings.shock.method = ShockMethod::llav;
  expect_resident(flow);
}

// Ranks gather its matrix on the host. That size is bounded, but a small mesh's fields are smaller.
TEST(ParallelResidency, HoldsWithACoarseCorrection) {
  FlowCase flow = blunt_body({40, 40}, 1);
  flow.settings.linear.coarse_correction = Toggle::on;
  expect_resident(flow, 3.0);
}

TEST(ParallelResidency, HoldsInTimeSteps) {
  FlowCase flow = blunt_body({18, 18}, 2);
  flow.settings.linear.coarse_correction = Toggle::off;
  flow.settings.solver.mode = SolverMode::unsteady;
  flow.settings.solver.end_time = 1e-5;
  flow.settings.solver.time_step = 1e-7;
  for (const Integrator integrator : {Integrator::ssp_rk3, Integrator::esdirk3}) {
    flow.settings.solver.integrator = integrator;
    expect_resident(flow);
  }
}

}  // namespace
}  // namespace bowshock::test
