#include <fstream>

#include "test/apps/program.hpp"

namespace bowshock::test {
namespace {

using testing::Contains;
using testing::Each;
using testing::IsEmpty;

using RealGas = ProgramTest;

TEST_F(RealGas, HeatsACapsuleMoreThroughACatalyticWallThatRadiatesItAway) {
  init("entry");
  solve("inert", {"scheme.order=1", "boundary.wall.catalysis=none"});
  solve("full",
        {"scheme.order=1", "boundary.wall.catalysis=full", "--restart", "inert/checkpoint.h5"}, 2);
  EXPECT_THAT(warnings("full"), IsEmpty());
  auto inert = table("inert/surface-wall.csv");
  auto full = table("full/surface-wall.csv");
  EXPECT_THAT(inert["heat_flux_diffusion"], Each(0.0));
  EXPECT_GT(full["heat_flux_diffusion"][0], 0.3 * full["heat_flux"][0]);
  EXPECT_GT(full["heat_flux"][0], 1.2 * inert["heat_flux"][0]);
  EXPECT_NEAR(full["heat_flux"][0] / (0.85 * 5.670374e-8 * std::pow(full["temperature"][0], 4)),
              1.0, 1e-6);

  auto line = table("full/line-stagnation.csv");
  for (std::size_t i = 0; i < line["x"].size(); ++i) {
    double sum = 0.0;
    for (const std::string species : {"N2", "O2", "NO", "N", "O"}) {
      EXPECT_GE(line["mass_fraction_" + species][i], 0.0);
      sum += line["mass_fraction_" + species][i];
    }
    EXPECT_NEAR(sum, 1.0, 1e-12);
  }
  EXPECT_NEAR(line["vibrational_temperature"].front(), line["temperature"].front(), 20.0);
}

// Cantera has 7,332.63 K and 3.2151% of NO after a microsecond.
TEST_F(RealGas, CoolsAClosedBoxAsCanteraDoesWithEitherKindOfStep) {
  init("sod");
  for (const std::string step : {"rk4", "esdirk3"}) {
    solve(step,
          {"gas.model=reacting", "gas.temperatures=1", "initial.density=0.01",
           "initial.pressure=", "initial.temperature=10000", "mesh.scale=0.1",
           "solver.end_time=1e-6", "solver.integrator=" + step, "output.probes=[[0.05, 0.0005]]"});
    auto probe = table(step + "/probes.csv");
    EXPECT_NEAR(probe["temperature"][0] / 7332.63, 1.0, 1e-3);
    EXPECT_NEAR(probe["mass_fraction_NO"][0] / 0.032151, 1.0, 1e-2);
  }
}

// Air that stays cold chokes the throat as a perfect gas does.
TEST_F(RealGas, FlowsFromAReservoirToABackPressure) {
  init("nozzle");
  for (const std::string model : {"equilibrium-air", "reacting"}) {
    solve(model, {"gas.model=" + model, "scheme.order=1"});
    EXPECT_NEAR(summary(model, "/boundaries/outlet/mass_flow"), 0.3658, 0.002);
  }
}

TEST_F(RealGas, IsAskedForWhereAModelFails) {
  init("sphere");
  const auto codes = [&](Arguments options) {
    options.insert(options.begin(), "scheme.order=1");
    solve("out", options);
    return warnings("out");
  };
  EXPECT_THAT(codes({}), testing::ElementsAre("beyond-perfect-gas"));
  EXPECT_THAT(codes({"gas.model=equilibrium-air"}), IsEmpty());
  EXPECT_THAT(codes({"gas.model=equilibrium-air", "freestream.mach=36", "scheme.order=0"}),
              Contains("beyond-mechanism"));
  EXPECT_THAT(codes({"freestream.altitude=72000"}), Contains("rarefied"));
  EXPECT_THAT(codes({"gas.name=helium", "freestream.altitude=", "freestream.temperature=5",
                     "freestream.density=0.01"}),
              Contains("beyond-perfect-gas"));
}

// Slip moves a wall back by the length mu / (rho sqrt(2 R T / pi)).
TEST_F(RealGas, SlipsAlongAWallAsMaxwellSays) {
  ASSERT_EQ(bowshock({"mesh", "generate", "box", "--cells", "3", "4", "-o", "box.msh"}).status, 0);
  std::ofstream(scratch / "case.toml") << R"(
    mesh.file = "box.msh"
    gas.viscosity = 2e-5
    freestream = { density = 1e-6, temperature = 300.0, velocity = [5.0, 0.0] }
    boundary.left = { type = "periodic", partner = "right" }
    boundary.top = { type = "isothermal-wall", temperature = 300.0, velocity = [5.0, 0.0] }
    boundary.bottom = { type = "isothermal-wall", temperature = 300.0, slip = "maxwell" }
  )";
  solve("out");
  auto wall = table("out/surface-bottom.csv");
  const double length = 2e-5 * std::sqrt(0.5 * M_PI * 287.05 * 300.0) / wall["pressure"][0];
  EXPECT_GT(length, 0.05);
  EXPECT_NEAR(wall["shear_x"][0] / (2e-5 * 5.0 / (1.0 + length)), 1.0, 1e-3);
}

}  // namespace
}  // namespace bowshock::test
