#include <gtest/gtest.h>

#include "verify/cases/ellipsoids.hpp"
#include "verify/cases/gmsh.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

TEST(BowShockNoise, IsAbsentAheadOfTheShockInRoundCells) {
  if (!has_gmsh()) GTEST_SKIP() << "needs gmsh";
  const FlightCondition flight = flight_at_mach(25.0, 2e5);
  const Forebody capsule = forebodies().at(2);
  const Trial trial(body_flow(
      mesh_with_gmsh(forebody_script(capsule, flight, Filling::structured, 9)), flight, true, 2));
  ASSERT_TRUE(trial.converged());
  EXPECT_LE(trial.outcome().progress.iteration, 50);
  for (const FlowState& state : trial.flow_at({{-0.205, 0.002}, {-0.2, 0.012}, {-0.197, 0.1}}))
    EXPECT_NEAR(state.pressure / flight.freestream.pressure, 1.0, 0.02);
}

TEST(BowShockNoise, LeavesNoDipOnPlanesOfSymmetry) {
  if (!has_gmsh()) GTEST_SKIP() << "needs gmsh";
  const FlightCondition flight = flight_at_mach(6.0, 2e5);
  verify::Setup setup =
      body_flow(mesh_about(ellipsoids().at(0), flight, Filling::structured), flight, false, 2);
  setup.settings.solver.tolerance = 1e-6;
  // The same body's behind a fitted shock, at P3. Without the penalty on the planes it is 10% less.
  constexpr double fitted = 38170.0;
  EXPECT_NEAR(stagnation_point(Trial(std::move(setup)).wall()).heat_flux, fitted, 0.05 * fitted);
}

}  // namespace
}  // namespace bowshock::verify
