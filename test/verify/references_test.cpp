#include <gtest/gtest.h>

#include "verify/cases/supersonic.hpp"
#include "verify/exact/formula.hpp"
#include "verify/exact/riemann.hpp"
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

}  // namespace
}  // namespace bowshock::verify
