#include <fmt/core.h>

#include "io/case/gases.hpp"
#include "physics/real_gas/real_gas.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

constexpr int most_flight_steps = 120;

struct FlightTally {
  int cases = 0;
  int converged = 0;
};

void add_flight(Report& report, FlightTally& tally, int altitude, int speed,
                const std::string& model) {
  const AtmosphereState air = standard_atmosphere(1e3 * altitude);
  const double density = air.pressure / (GasSettings().gas_constant * air.temperature);
  const GasSettings gas =
      model == "equilibrium" ? air_in_equilibrium() : reacting_gas(five_species_air(), 2);
  const FlightCondition flight = flight_at(gas, density, air.temperature, speed, 1000.0);
  // Sutton and Graves (NASA TR R-376), for a cold wall and a radius of a metre.
  const double correlation = 1.7415e-4 * std::sqrt(density) * std::pow(speed, 3);
  std::vector<Cell> cells{altitude, speed, model};
  for (int order = 1; order <= 3; ++order) {
    Setup setup = body_flow("sphere", small_grid(flight, 8, 32), order);
    setup.settings.solver.max_iterations = most_flight_steps;
    setup.boundary("wall").numbers["catalysis"] = model == "catalytic" ? 1.0 : 0.0;
    Trial trial(setup);
    ++tally.cases;
    tally.converged += trial.converged() ? 1 : 0;
    cells.emplace_back(fmt::format("{}{}", trial.outcome().progress.iteration,
                                   trial.converged() ? "" : ", stopped"));
    cells.emplace_back(
        fmt::format("{:.3f}", stagnation_point(trial.wall()).heat_flux / correlation));
  }
  report.row(cells);
}

}  // namespace

void real_gas_envelope(Report& report, Extent extent) {
  report.table("real-gas-envelope",
               "Newton steps to eight orders from the free stream, and q, the stagnation heat flux "
               "over Sutton and Graves's.",
               {"Altitude, km",
                "Speed",
                {"Gas or wall", 11},
                "P1 steps",
                {"P1 q", 5},
                "P2 steps",
                {"P2 q", 5},
                "P3 steps",
                {"P3 q", 5}});
  FlightTally reacting;
  FlightTally settled;
  for (const int altitude : choose<std::vector<int>>(extent, {60}, {30, 45, 60, 80})) {
    for (const int speed : choose<std::vector<int>>(extent, {6500}, {3000, 5000, 6500, 8000})) {
      if (extent == Extent::full) add_flight(report, reacting, altitude, speed, "inert");
      add_flight(report, reacting, altitude, speed, "catalytic");
      add_flight(report, settled, altitude, speed, "equilibrium");
    }
  }
  report.table("real-gas-envelope-summary", "At least 95% converge within 120 steps.",
               {{"Air", 16}, "Cases", "Converged"});
  for (const auto& [name, tally] :
       {std::pair{"two temperatures", reacting}, {"equilibrium", settled}})
    report.row({name, tally.cases, at_least(tally.converged, std::ceil(0.95 * tally.cases))});
}

}  // namespace bowshock::verify
