#include <cmath>

#include <set>
#include "test/apps/program.hpp"
#include "verify/cases/bodies.hpp"

namespace bowshock::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class Body : public ProgramTest {
 protected:
  /// The front of the Mach 17.6 cylinder, above its plane of symmetry.
  Body() {
    write_file(scratch / "body.csv", verify::Outline().arc(1.0, 0.0).csv());
    write_file(scratch / "case.toml", R"(mesh.body = "body.csv"
freestream = {density = 1e-3, temperature = 200, velocity = [5000, 0]}
boundary.wall = {type = "isothermal-wall", temperature = 500}
)");
  }

  [[nodiscard]] double heating(const std::string& directory) const {
    return summary(directory, "/boundaries/wall/stagnation/heat_flux");
  }
};

// Rayleigh's formula, a similar boundary layer, and the stand-off of the inviscid flow.
constexpr double cylinder_pitot = 23018.6;
constexpr double cylinder_heating = 497.7e3;
constexpr double cylinder_standoff = 0.3848;

TEST_F(Body, GivesItsHeatingShockAndMesh) {
  solve("out", {"output.probes=[[-0.2, 0.01], [-0.5, 0.01]]"});
  EXPECT_TRUE(summary("out", "/shock_fitted"));
  EXPECT_LE(summary("out", "/iterations"), 35);
  EXPECT_NEAR(summary("out", "/boundaries/wall/stagnation/pressure") / cylinder_pitot, 1.0, 2e-4);
  EXPECT_NEAR(heating("out") / cylinder_heating, 1.0, 3e-3);
  EXPECT_NEAR(summary("out", "/shock_standoff") / cylinder_standoff, 1.0, 5e-3);
  EXPECT_THAT(warnings("out"), Contains("probe-outside-mesh"));
  auto shock = table("out/bow-shock.csv");
  EXPECT_NEAR(shock["x"].front(), -summary("out", "/shock_standoff"), 1e-5);
  // All that the stream brings comes in.
  EXPECT_NEAR(summary("out", "/boundaries/inflow/mass_flow") / (-5.0 * shock["y"].back()), 1.0,
              1e-7);
  EXPECT_THAT(bowshock({"mesh", "info", "out/solution-mesh.msh"}).output, HasSubstr("inflow"));
  EXPECT_EQ(bowshock({"run", "out/case.toml", "-o", "again"}).status, 0);
  EXPECT_DOUBLE_EQ(heating("again"), heating("out"));
}

TEST_F(Body, RestartsOnOtherRanksWithItsShock) {
  solve("whole");
  solve("first", {"solver.max_iterations=14"}, 2, 3);
  EXPECT_THAT(solve("second", {"--restart", "first/checkpoint.h5"}, 3), HasSubstr("iteration 14"));
  EXPECT_NEAR(heating("second") / heating("whole"), 1.0, 1e-5);
  solve("third", {"--restart", "second/checkpoint.h5"});
  EXPECT_LE(summary("third", "/iterations"), summary("second", "/iterations") + 1);
}

TEST_F(Body, RaisesTheOrderToAnAccuracy) {
  solve("out", {"solver.accuracy=5e-4"});
  EXPECT_GT(summary("out", "/order"), 2);
  solve("default");
  EXPECT_EQ(summary("out", "/elements"), summary("default", "/elements"));
}

TEST_F(Body, SweepsFromItsLastShock) {
  for (const auto& [key, first, second] : {std::array{"boundary.wall.temperature", "500", "510"},
                                           {"freestream.temperature", "200", "202"},
                                           {"freestream.density", "1e-3", "2e-3"}}) {
    EXPECT_EQ(bowshock({"sweep", "case.toml", key, first, second, "-o", key}).status, 0);
    const std::vector<double> steps = table(std::string(key) + "/sweep.csv")["iterations"];
    EXPECT_LT(steps.at(1), steps.at(0)) << key;
  }
}

TEST_F(Body, EvaluatesFormulasWhereTheMeshEndsUp) {
  // A restart evaluates them afresh, so it would find another residual.
  Arguments options{"source.energy=1e7 * x * x"};
  solve("first", options);
  options.insert(options.end(), {"--restart", "first/checkpoint.h5"});
  solve("second", options);
  EXPECT_LE(summary("second", "/iterations"), summary("first", "/iterations") + 1);
}

TEST_F(Body, HasItsShockCapturedOnRequestOrInThinAir) {
  solve("asked", {"shock.bow=captured"});
  EXPECT_FALSE(summary("asked", "/shock_fitted"));
  EXPECT_THAT(warnings("asked"), testing::ElementsAre("beyond-perfect-gas"));
  EXPECT_NEAR(heating("asked") / cylinder_heating, 1.0, 0.01);
  EXPECT_NEAR(summary("asked", "/shock_standoff") / cylinder_standoff, 1.0, 0.02);
  solve("thin", {"freestream.density=3e-6"});
  EXPECT_THAT(warnings("thin"),
              AllOf(Contains("shock-captured"), Not(Contains("shock-at-inflow"))));
}

TEST_F(Body, IsCapturedWhereFittingFails) {
  // Nothing damps a central flux, so no run of it converges.
  solve("out",
        {"physics.equations=euler", "boundary.wall.type=slip-wall",
         "boundary.wall.temperature=", "scheme.order=1", "scheme.flux=central"},
        1, 3);
  EXPECT_THAT(warnings("out"), Contains("shock-captured"));
}

TEST_F(Body, HeatsAlikeInEveryModelOfDenseAir) {
  // The gas is in equilibrium there, whatever it does just behind the shock.
  const Arguments dense{"physics.axisymmetric=true", "freestream.density=1e-2",
                        "output.error_estimate=none"};
  const auto with = [&](const std::string& gas) {
    Arguments all = dense;
    all.push_back("gas.model=" + gas);
    return all;
  };
  solve("equilibrium", with("equilibrium-air"));
  solve("reacting", with("reacting"));
  for (const char* path : {"/shock_standoff", "/boundaries/wall/stagnation/pressure"})
    EXPECT_NEAR(summary("reacting", path) / summary("equilibrium", path), 1.0, 0.02) << path;
  EXPECT_NEAR(heating("reacting") / heating("equilibrium"), 1.0, 0.1);
}

TEST_F(Body, GivesTheSameFromASurfaceAtIncidence) {
  const Arguments inviscid{"physics.equations=euler", "boundary.wall.type=slip-wall",
                           "boundary.wall.temperature="};
  Arguments options = inviscid;
  options.emplace_back("physics.axisymmetric=true");
  solve("contour", options);
  write_file(scratch / "body.stl", verify::Outline().arc(1.0, 0.0).stl(false));
  options = inviscid;
  options.insert(options.end(), {"mesh.body=body.stl", "freestream.velocity=[4924.04, 868.24]"});
  solve("surface", options, 2);
  EXPECT_NEAR(summary("surface", "/shock_standoff") / summary("contour", "/shock_standoff"), 1.0,
              3e-3);
  EXPECT_NEAR(summary("surface", "/boundaries/wall/stagnation/pressure") / cylinder_pitot, 1.0,
              2e-3);
  EXPECT_NEAR(summary("surface", "/boundaries/wall/stagnation/position/1"),
              -std::sin(radians(10.0)), 0.01);
  auto shock = table("surface/bow-shock.csv");
  std::set<std::pair<long, long>> places;
  for (std::size_t row = 0; row < shock["y"].size(); ++row)
    places.emplace(std::lround(1e6 * shock["y"][row]), std::lround(1e6 * shock["z"][row]));
  EXPECT_EQ(places.size(), shock["y"].size());
}

TEST_F(Body, IsRefusedWithTheRemedy) {
  write_file(scratch / "small.csv", "x (mm),y (mm)\n0,0\n0,10\n5,15\n");
  write_file(scratch / "bad.csv", "x,y\n0,0\n1;1,2,\n");
  for (const auto& [option, message] : std::map<std::string, std::string>{
           {"mesh.body=small.csv", "give mesh.scale"},
           {"mesh.body=bad.csv", "bad.csv: line 3"},
           {"mesh.file=a.msh", "remove one"},
           {"freestream.velocity=[400, 0]", "above Mach 1.9"},
           {"freestream.velocity=[5000, 100]", "give both halves"}}) {
    const std::string output = solve("out", {option}, option == "mesh.body=bad.csv" ? 2 : 1, 2);
    EXPECT_THAT(output, HasSubstr(message));
  }
  EXPECT_THAT(solve("out", {"shock.bow=fitted", "scheme.order=0"}, 1, 2),
              HasSubstr("cannot be fitted"));
  EXPECT_FALSE(exists(scratch / "out"));
}

TEST_F(Body, OfTheExampleConverges) {
  EXPECT_EQ(bowshock({"run", source_path("examples/body/case.toml"), "-o", "out"}).status, 0);
  EXPECT_THAT(warnings("out"), testing::IsEmpty());
  EXPECT_LT(summary("out", "/boundaries/wall/error_estimate/peak_heat_flux"),
            0.02 * summary("out", "/boundaries/wall/peak_heat_flux"));
}

using OwnMesh = ProgramTest;

TEST_F(OwnMesh, IsFittedOnlyOnRequest) {
  init("sphere");
  solve("captured");
  solve("fitted", {"shock.bow=fitted"});
  EXPECT_FALSE(summary("captured", "/shock_fitted"));
  EXPECT_FALSE(exists(scratch / "captured/solution-mesh.msh"));
  EXPECT_TRUE(summary("fitted", "/shock_fitted"));
  for (const char* path : {"/shock_standoff", "/boundaries/wall/heat_rate"})
    EXPECT_NEAR(summary("fitted", path) / summary("captured", path), 1.0, 0.02) << path;
}

TEST_F(OwnMesh, CannotBeFittedWithoutLayers) {
  init("wedge");
  EXPECT_THAT(solve("out", {"shock.bow=fitted"}, 1, 2), HasSubstr("no single column"));
}

}  // namespace
}  // namespace bowshock::test
