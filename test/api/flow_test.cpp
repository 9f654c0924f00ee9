#include <gmock/gmock.h>

#include <bowshock/bowshock.hpp>

#include "core/collective.hpp"
#include "io/mesh/load_mesh.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "test/support/files.hpp"

namespace bowshock {
namespace {

using testing::HasSubstr;

/// Between walls 1 m apart, of which the upper slides at 10 m/s. With a constant viscosity the
/// velocity is linear, and each wall takes half of the work done.
constexpr const char* couette_case = R"(mesh.file = "box.msh"
gas.viscosity = 5
freestream = {pressure = 1e5, temperature = 300, velocity = [5, 0]}
solver.tolerance = 1e-10
[boundary]
left = {type = "periodic", partner = "right"}
bottom = {type = "isothermal-wall", temperature = 300}
top = {type = "isothermal-wall", temperature = 300, velocity = [10, 0]}
)";

TEST(ParallelApi, SolvesCouetteFlow) {
  const test::ScratchDirectory scratch;
  if (rank_of(MPI_COMM_WORLD) == 0) {
    ShapeOptions options;
    options.cells = {2, 3};
    save_mesh(generate_mesh("box", options), scratch / "box.msh");
    test::write_file(scratch / "case.toml", couette_case);
  }
  Flow flow(scratch / "case.toml", {"scheme.order=3"});
  EXPECT_THAT(test::refusal([&] { (void)flow.sample({}); }), HasSubstr("has been solved"));

  const Results results = flow.solve();
  ASSERT_TRUE(results.converged) << results.reason;
  const BoundaryResult& floor = results.boundaries.at("bottom");
  EXPECT_NEAR(floor.force[0], 50.0, 1e-3);
  EXPECT_NEAR(floor.heat_rate, 250.0, 0.05);
  EXPECT_EQ(floor.points.size(), rank_of(MPI_COMM_WORLD) == 0 ? 8U : 0U);
  const auto states = flow.sample({{0.3, 0.25, 0}, {0.3, 2, 0}});
  EXPECT_NEAR(states[0].value().velocity[0], 2.5, 1e-5);
  EXPECT_FALSE(states[1]);
}

TEST(ParallelApi, ThrowsTheCommandsMessage) {
  EXPECT_THAT([] { Flow("absent.toml"); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("absent.toml")));
}

}  // namespace
}  // namespace bowshock
