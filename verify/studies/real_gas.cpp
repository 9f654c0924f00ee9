#include "physics/real_gas/real_gas.hpp"

#include <fmt/core.h>

#include "core/analysis/probes.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/cantera_values.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

/// The finer mesh has so many times the cells in each direction.
constexpr double refinement = 1.5;

Cell settled(const std::string& name, double fine, double coarse) {
  return unless_listed(name + ", refined", within(fine, coarse, 0.01));
}

ShapeOptions nose_grid(const FlightCondition& flight, double radius, int along, int normal,
                       double factor) {
  ShapeOptions grid =
      small_grid(flight, static_cast<int>(along * factor), static_cast<int>(normal * factor));
  grid.wall_spacing_factor /= factor;
  grid.radius = radius;
  return grid;
}

/// Condition I of Karl, Martinez Schramm and Hannemann (AIAA 2003-4252).
void heg_cylinder(Report& report, Extent extent) {
  report.table(
      "heg",
      "The HEG cylinder's stagnation point. Its pressure is within 4% of the measured one, and "
      "with a catalytic wall its heat flux is within 12% of the mean of the five nearest gauges.",
      {{"Wall", 9},
       "Steps",
       "Pressure, kPa",
       "Heat flux, MW/m²",
       "Finer: steps",
       "Pressure",
       "Heat flux",
       "Finest: steps",
       "Pressure",
       "Heat flux"});
  GasSettings gas = reacting_gas(five_species_air(), 2);
  gas.composition = {0.75431, 0.00713, 0.01026, 0.0, 0.2283};
  const FlightCondition flight = flight_at(gas, 1.547e-3, 901.0, 5956.0, 300.0);
  for (const double catalysis : choose<std::vector<double>>(extent, {1.0}, {0.0, 1.0})) {
    const auto solve = [&](double factor) {
      Setup setup = body_flow(
          "blunt-cylinder",
          nose_grid(flight, 0.045, choose(extent, 8, 16), choose(extent, 32, 60), factor), 2);
      setup.boundary("wall").numbers["catalysis"] = catalysis;
      Trial trial(setup);
      return std::pair{trial.iterations(), stagnation_point(trial.wall())};
    };
    const auto [steps, nose] = solve(1.0);
    const double heat_flux = 1e-6 * nose.heat_flux;
    const std::string wall = catalysis > 0.0 ? "catalytic" : "inert";
    std::vector<Cell> cells{
        wall, steps, within(1e-3 * nose.pressure, 52.8, 0.04),
        catalysis > 0.0 ? within(heat_flux, 7.6, 0.12) : beside(heat_flux, 7.6)};
    SurfacePoint last = nose;
    for (int level = 1; level <= choose(extent, 0, 2); ++level) {
      const auto [more_steps, fine] = solve(std::pow(refinement, level));
      const std::string name = fmt::format("HEG {} on mesh {}, ", wall, level);
      cells.push_back(more_steps);
      cells.push_back(settled(name + "pressure", 1e-3 * fine.pressure, 1e-3 * last.pressure));
      cells.push_back(settled(name + "heat flux", 1e-6 * fine.heat_flux, 1e-6 * last.heat_flux));
      last = fine;
    }
    cells.resize(10, "");
    report.row(cells);
  }
}

/// In radii, to where the pressure is half of the wall's.
double stand_off_in_radii(Trial& trial, double radius) {
  const std::vector<Point> points =
      line_points({-radius, 0.0, 0.0}, {-1.2 * radius, 0.0, 0.0}, 2001);
  const std::vector<FlowState> states = trial.flow_at(points);
  const double level = 0.5 * stagnation_point(trial.wall()).pressure;
  std::size_t last = points.size() - 1;
  while (last > 0 && !(states[last].pressure > level)) --last;
  return -points[last][0] / radius - 1.0;
}

void stand_offs(Report& report) {
  struct Shot {
    std::string name;
    double radius;
    double speed;
    double pressure;
    double temperature;
    double measured;
  };
  report.table("stand-offs",
               "The shock's distance from a sphere in radii is within 5% of the measured one.",
               {"Experiment", "Steps", "Stand-off", "Finer: steps", "Stand-off"});
  const GasSettings gas = reacting_gas(five_species_air(), 2);
  for (const Shot& shot : {Shot{"Nonaka", 0.007, 3490.0, 4850.0, 293.0, 0.112},
                           Shot{"Sawada", 0.0318, 4680.0, 2e4, 296.0, 2.59 / 31.8}}) {
    const FlightCondition flight = flight_at(gas, density_at(gas, shot.pressure, shot.temperature),
                                             shot.temperature, shot.speed, shot.temperature);
    Trial coarse(body_flow("sphere", nose_grid(flight, shot.radius, 10, 80, 1.0), 2));
    Trial fine(body_flow("sphere", nose_grid(flight, shot.radius, 10, 80, refinement), 2));
    const double distance = stand_off_in_radii(coarse, shot.radius);
    report.row(
        {shot.name, coarse.iterations(),
         unless_listed(shot.name + "'s stand-off", within(distance, shot.measured, 0.05)),
         fine.iterations(),
         settled(shot.name + "'s stand-off", stand_off_in_radii(fine, shot.radius), distance)});
  }
}

/// Run 35 of Holden and Wadhams, with the wall of Nompelis, Candler and Holden (AIAA J. 41, 2003).
/// The tunnel's stream was inferred and not measured, and theirs has 7% less momentum.
void double_cone(Report& report) {
  const GasSettings gas = reacting_gas(two_species_nitrogen(), 2);
  FlightCondition flight = flight_at(gas, density_at(gas, 18.55, 102.2), 102.2, 2576.0, 295.8);
  flight.freestream.carried[vibration_name] = 2711.0;
  FlightCondition other = flight_at(gas, 5.848e-4, 98.27, 2545.0, 295.8);
  other.freestream.carried[vibration_name] = 2562.0;
  const auto setup_of = [&](const std::string& shape, const ShapeOptions& grid) {
    Setup setup = body_flow(shape, grid, 2);
    setup.settings.solver.max_iterations = 250;
    setup.boundary("wall").numbers["slip"] = 1.0;
    setup.boundary("wall").numbers["vibrational_accommodation"] = 1e-3;
    return setup;
  };
  const auto solve = [&](const std::string& shape, const ShapeOptions& grid) {
    Trial trial(setup_of(shape, grid));
    return std::pair{trial.iterations(), trial.wall()};
  };
  const auto [steps, coarse] = solve("double-cone", small_grid(flight, 96, 32));
  save_wall(report, "double-cone-wall", coarse);
  // Nothing travels upstream of the separation, so the finer meshes end there.
  const auto first_cone = [&](const FlightCondition& stream, int along, int normal) {
    ShapeOptions grid = small_grid(stream, along, normal);
    grid.angle = 25.0;
    grid.length = 0.056;
    return solve("cone", grid);
  };
  const auto [more_steps, fine] = first_cone(flight, 64, 48);
  const auto [most_steps, finest] = first_cone(flight, 96, 72);
  const auto [other_steps, in_other] = first_cone(other, 64, 48);

  report.table(
      "double-cone",
      "Heat flux in kW/m² on the first cone, ahead of the separation, is within 8% of the gauges.",
      {{"x, mm", 8}, {"Heat flux", 16}, {"Finer", 16}, {"Finest", 16}, {"Other stream", 16}});
  for (const auto& [x, measured] : std::vector<std::pair<double, double>>{{14.9, 215.3},
                                                                          {19.5, 187.5},
                                                                          {21.9, 180.1},
                                                                          {25.3, 167.3},
                                                                          {31.1, 151.0},
                                                                          {34.5, 151.0},
                                                                          {37.4, 143.2},
                                                                          {40.3, 140.3},
                                                                          {44.8, 128.2},
                                                                          {50.6, 130.0}}) {
    const std::string name = fmt::format("double cone at {} mm", x);
    const double heat_flux = 1e-3 * heat_flux_at(coarse, 1e-3 * x);
    const double finer = 1e-3 * heat_flux_at(fine, 1e-3 * x);
    report.row({x, unless_listed(name, within(heat_flux, measured, 0.08)),
                settled(name, finer, heat_flux),
                settled(name + " again", 1e-3 * heat_flux_at(finest, 1e-3 * x), finer),
                unless_listed(name + ", other stream",
                              within(1e-3 * heat_flux_at(in_other, 1e-3 * x), measured, 0.08))});
  }
  const auto peak = [](const Wall& wall) {
    double highest = 0.0;
    for (const SurfacePoint& point : wall)
      highest = std::max(highest, point.position[0] > 0.09 ? 1e-3 * point.heat_flux : 0.0);
    return beside(highest, 536.1);
  };
  report.row({"peak", peak(coarse), "", "", ""});
  report.row({"steps", steps, more_steps, most_steps, other_steps});

  ShapeOptions cut = small_grid(flight, 96, 32);
  cut.length = 0.15369;
  Trial without_shoulder(setup_of("double-cone", cut));
  report.table("double-cone-cut",
               "It also converges by eight orders on a mesh that ends at the shoulder.",
               {"Steps", "Orders", "Peak heat flux, kW/m²"});
  report.row({without_shoulder.outcome().progress.iteration,
              unless_listed("double cone without its shoulder",
                            at_least(-std::log10(without_shoulder.outcome().residual), 8.0)),
              peak(without_shoulder.wall())});
}

/// The velocity's slope along the wall follows from the pressure, by Bernoulli's law.
void equilibrium_sphere(Report& report) {
  const cantera::Stagnation& theory = cantera::stagnation;
  Trial trial(body_flow(
      "sphere", small_grid(flight_at(air_in_equilibrium(), 1e-3, 200.0, 5000.0, 500.0), 12, 60),
      2));
  const Wall wall = trial.wall();
  const SurfacePoint nose = stagnation_point(wall);
  const auto angle_squared = [](const SurfacePoint& point) {
    return std::pow(std::asin(point.position[1]), 2);
  };
  const SurfacePoint& aside = wall.at(4);
  const double gradient =
      std::sqrt(2.0 * (nose.pressure - aside.pressure) /
                (theory.gas.density * (angle_squared(aside) - angle_squared(nose))));
  report.table("equilibrium-sphere",
               "A sphere of 1 m at 5 km/s in equilibrium air. Its stagnation pressure is within "
               "0.5% of Cantera's. Its heat flux is within 10% of a similar boundary layer with "
               "Blottner's viscosity and a Lewis number of 1.4.",
               {"Steps", "Pressure, Pa", "Velocity gradient, 1/s", "Heat flux, kW/m²"});
  report.row({trial.iterations(), within(nose.pressure, theory.gas.pressure, 0.005), gradient,
              unless_listed("equilibrium sphere",
                            within(1e-3 * nose.heat_flux,
                                   1e-3 * theory.heat_flux * std::sqrt(gradient), 0.1))});
}

}  // namespace

void real_gas(Report& report, Extent extent) {
  equilibrium_sphere(report);
  heg_cylinder(report, extent);
  if (extent == Extent::quick) return;
  stand_offs(report);
  double_cone(report);
}

}  // namespace bowshock::verify
