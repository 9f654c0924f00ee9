#include <gtest/gtest.h>

#include "verify/cases/supersonic.hpp"
#include "verify/exact/fine_tube.hpp"
#include "verify/exact/formula.hpp"
#include "verify/exact/stagnation.hpp"

namespace bowshock::verify {
namespace {

// Toro 2009, table 4.3.
TEST(References, RiemannSolutionHasTorosStarStates) {
  const RiemannSolution sod(1.4, {1.0, 0.0, 1.0}, {0.125, 0.0, 0.1});
  EXPECT_NEAR(sod(0.5).pressure, 0.30313, 1e-5);
  EXPECT_NEAR(sod(0.5).velocity, 0.92745, 1e-5);
  EXPECT_NEAR(sod(0.5).density, 0.42632, 1e-5);
  EXPECT_NEAR(sod(1.75).density, 0.26557, 1e-5);
  EXPECT_EQ(sod(1.76).density, 0.125);
  EXPECT_NEAR(RiemannSolution(1.4, {1.0, -2.0, 0.4}, {1.0, 2.0, 0.4})(0.1).density, 0.02185, 1e-5);
}

// NACA Report 1135, table II.
TEST(References, PitotPressureAtMachTwo) {
  const FlightCondition flight = flight_at_mach(2.0);
  EXPECT_NEAR(pitot_pressure(flight.gas, flight.freestream) / flight.freestream.pressure, 5.640,
              1e-3);
}

// Nu / sqrt(Re) at a Prandtl number of 0.7 (White, Viscous Fluid Flow, chapter 3).
TEST(References, NearlyIsothermalLayersAreThoseOfHiemenzAndHomann) {
  GasSettings gas;
  gas.prandtl = 0.7;
  const Freestream stream = flight_at_mach(2.0).freestream;
  const double edge = 220.0 * 1.8;
  const double viscosity = dynamic_viscosity(gas, edge);
  const double density = pitot_pressure(gas, stream) / (gas.gas_constant * edge);
  const double unit = specific_heat(gas) / gas.prandtl * std::sqrt(density * viscosity);
  EXPECT_NEAR(stagnation_heat_flux(gas, stream, edge - 1.0, 1.0, false) / unit, 0.496, 2e-3);
  EXPECT_NEAR(stagnation_heat_flux(gas, stream, edge - 1.0, 1.0, true) / unit, 0.665, 2e-3);
}

TEST(References, FormulaDifferentiatesTwice) {
  const Formula x = Formula::variable(0);
  const Formula y = Formula::variable(1);
  const Expression slope = (sin(x * y) / y - pow(x, 3.0)).derivative(0).derivative(1).expression();
  EXPECT_NEAR(slope({0.7, 1.3, 0.0}), -0.7 * std::sin(0.7 * 1.3), 1e-14);
}

TEST(FineTube, AgreesWithTheExactSolutionOfSodsProblem) {
  constexpr int cells = 400;
  const TubeState left{1.0, 0.0, 1.0};
  const TubeState right{0.125, 0.0, 0.1};
  const std::vector<double> densities =
      fine_tube_densities(1.4, 1.0, cells, 0.2, [&](double x) { return x < 0.5 ? left : right; });
  const RiemannSolution waves(1.4, left, right);
  double error = 0.0;
  for (int i = 0; i < cells; ++i)
    error += std::abs(densities[i] - waves(((i + 0.5) / cells - 0.5) / 0.2).density) / cells;
  // No more than a unit jump misplaced by one cell.
  EXPECT_LT(error, 1.0 / cells);
}

}  // namespace
}  // namespace bowshock::verify
