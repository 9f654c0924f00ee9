#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

/// An Apollo heat shield on the mesh that Gmsh gives a new user: wall layers under paved cells.
const std::string capsule_case = R"(
mesh.file = "capsule.msh"
physics.axisymmetric = true
freestream = {altitude = 65000, mach = 20}
boundary.inflow.type = "supersonic-inlet"
boundary.outflow.type = "supersonic-outlet"
boundary.axis.type = "axis"
boundary.wall = {type = "isothermal-wall", temperature = 1000}
line.across = {from = [-0.9, 0.1], to = [0.5, 3.4], points = 5000}
)";

struct PavedCapsule : ProgramTest {
  /// The values are those of Fay and Riddell's correlation and of Rayleigh's pitot formula.
  void expect_at_nose(const Arguments& options, double heat_flux, double pressure) {
    write_file(scratch / "case.toml", capsule_case);
    std::filesystem::copy_file(source_path("test/apps/meshes/capsule-paved.msh"),
                               scratch / "capsule.msh");
    solve("results", options);
    auto wall = table("results/surface-wall.csv");
    double highest = 0.0;
    for (std::size_t i = 0; i < wall["y"].size(); ++i) {
      if (wall["y"][i] > 0.3) continue;
      EXPECT_NEAR(wall["heat_flux"][i], heat_flux, 0.025 * heat_flux) << "at y = " << wall["y"][i];
      highest = std::max(highest, wall["pressure"][i]);
    }
    EXPECT_NEAR(highest, pressure, 0.002 * pressure);
    // The line crosses the foot of the shock, where the polynomials undershoot.
    EXPECT_THAT(table("results/line-across.csv")["temperature"], testing::Each(testing::Gt(0.0)));
  }
};

TEST_F(PavedCapsule, HasTheRightHeatFluxAtMach20) { expect_at_nose({}, 248e3, 5634.0); }

TEST_F(PavedCapsule, HasTheRightHeatFluxAtMach6) {
  expect_at_nose(
      {"freestream.mach=6", "freestream.altitude=40000", "boundary.wall.temperature=300"}, 34.2e3,
      13442.0);
}

using Sphere = ProgramTest;

TEST_F(Sphere, HasNoDipOfHeatFluxOnTheAxisAtP1) {
  init("sphere");
  solve("out", {"scheme.order=1", "boundary.wall.emissivity=", "boundary.wall.type=isothermal-wall",
                "boundary.wall.temperature=500"});
  EXPECT_GT(table("out/surface-wall.csv")["heat_flux"].front(),
            0.97 * summary("out", "/boundaries/wall/peak_heat_flux"));
}

}  // namespace
}  // namespace bowshock::test
