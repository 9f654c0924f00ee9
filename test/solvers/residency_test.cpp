#include <gmock/gmock.h>

#include <Kokkos_Core.hpp>
#include <set>

#include "core/collective.hpp"
#include "solvers/simulation.hpp"
#include "test/support/flow_case.hpp"

// What a GPU would pay for dearly, as Kokkos's profiling hooks see it.

namespace bowshock::test {
namespace {

namespace hooks = Kokkos::Tools::Experimental;
using Kokkos::Tools::SpaceHandle;

struct Events {
  std::set<std::string> allocations;
  std::set<std::string> kernels;
  std::uint64_t largest_transfer = 0;
};

Events events;

void note_kernel(const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  events.kernels.insert(label);
}

void note_allocation(SpaceHandle /*space*/, const char* label, const void* /*data*/,
                     std::uint64_t /*bytes*/) {
  events.allocations.insert(label);
}

/// A CPU has one memory space, so the host's side of a copy is known by having no label of ours.
void note_copy(SpaceHandle /*to_space*/, const char* to, const void* /*to_data*/,
               SpaceHandle /*from_space*/, const char* from, const void* /*from_data*/,
               std::uint64_t bytes) {
  const auto is_on_device = [](const std::string& label) {
    return label.rfind("bowshock::", 0) == 0 || label == "Scalar";
  };
  if (is_on_device(to) && is_on_device(from)) return;
  events.largest_transfer = std::max(events.largest_transfer, bytes);
}

/// Watches the third to the sixth iteration. Before them Kokkos still sizes its own scratch.
struct Watcher final : Observer {
  Events seen;

  Watcher() {
    hooks::set_begin_parallel_for_callback(note_kernel);
    hooks::set_begin_parallel_reduce_callback(note_kernel);
    hooks::set_allocate_data_callback(note_allocation);
    hooks::set_begin_deep_copy_callback(note_copy);
  }
  ~Watcher() override { hooks::set_callbacks({}); }

  bool on_iteration(const IterationReport& report, Simulation& /*simulation*/) override {
    if (report.progress.iteration == 2) events = {};
    seen = events;
    return report.progress.iteration < 6;
  }
};

void expect_resident(FlowCase flow, double fields_copied = 0.5) {
  using testing::AnyOf;
  using testing::StartsWith;
  flow.settings.solver.order_sequencing = false;
  const MeshPart part = flow.part(MPI_COMM_WORLD);
  Simulation simulation(flow.settings, part, MPI_COMM_WORLD);
  Watcher watcher;
  ASSERT_EQ(simulation.solve(watcher).progress.iteration, 6);
  EXPECT_THAT(watcher.seen.allocations, testing::IsEmpty());
  EXPECT_THAT(watcher.seen.kernels, testing::Contains("bowshock::residual::divergence"));
  // Kokkos names the kernels behind deep_copy itself.
  EXPECT_THAT(watcher.seen.kernels,
              testing::Each(AnyOf(StartsWith("bowshock::"), StartsWith("Kokkos::ViewFill"),
                                  StartsWith("Kokkos::ViewCopy"))));

  // Fetching the solution does both of the forbidden things, which shows that the hooks work.
  events = {};
  const std::size_t field_bytes = simulation.admissible_solution().values.size() * sizeof(double);
  EXPECT_THAT(events.allocations, testing::Not(testing::IsEmpty()));
  EXPECT_GE(events.largest_transfer, field_bytes);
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

// Its matrix goes to the host. The size of that is bounded, but a small mesh's fields are smaller.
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
