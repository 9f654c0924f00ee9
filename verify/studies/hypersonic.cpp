#include <fmt/core.h>

#include "core/analysis/probes.hpp"
#include "verify/cases/irregular_meshes.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/stagnation.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

// From a shock-fitted spectral solution of the Euler equations, in radii and V / R.
constexpr double inviscid_stand_off = 0.385;
constexpr double inviscid_gradient = 0.5546;

Setup cylinder_at(int order, const ShapeOptions& grid) {
  Setup setup = body_flow("blunt-cylinder", grid, order);
  setup.settings.solver.tolerance = 1e-10;
  return setup;
}

double stand_off(const Trial& trial) {
  const std::vector<Point> points = line_points({-1.0, 0.0, 0.0}, {-1.5, 0.0, 0.0}, 2001);
  const std::vector<FlowState> states = trial.flow_at(points);
  const double level = mid_shock_pressure(trial.settings().gas, trial.settings().freestream);
  std::size_t last = points.size() - 1;
  while (last > 0 && !(states[last].pressure > level)) --last;
  return -1.0 - points[last][0];
}

/// Returns the stagnation heat flux.
double baseline(Report& report, int order, const ShapeOptions& grid, double leniency) {
  const auto& [gas, stream, viscous, wall_temperature] = *grid.flight;
  const double theory = stagnation_heat_flux(gas, stream, *wall_temperature,
                                             inviscid_gradient * stream.velocity[0], false);
  Trial trial(cylinder_at(order, grid));
  const Wall wall = trial.wall();
  const SurfacePoint nose = stagnation_point(wall);
  const double iterations = trial.converged() ? trial.outcome().progress.iteration : HUGE_VAL;
  report.row({order, trial.elements(), at_most(iterations, 200.0),
              within(nose.pressure, pitot_pressure(gas, stream), 0.005 * leniency),
              within(stand_off(trial), inviscid_stand_off, 0.03 * leniency),
              within(1e-3 * nose.heat_flux, 1e-3 * theory, 0.04 * leniency),
              at_most(heat_flux_rise(wall), 0.005 * (leniency - 1.0)),
              at_most(heat_flux_asymmetry(wall), 0.005)});
  save_wall(report, fmt::format("hypersonic-wall-p{}", order), wall);
  return nose.heat_flux;
}

void variations(Report& report, int order, const ShapeOptions& grid, double heat_flux) {
  const auto add = [&](const char* name, const Setup& setup, double tolerance) {
    Trial trial(setup);
    report.row({name, order, trial.elements(), trial.iterations(),
                unless_listed(fmt::format("Mach 17.6 at P{}, {}", order, name),
                              within(1e-3 * stagnation_point(trial.wall()).heat_flux,
                                     1e-3 * heat_flux, tolerance))});
  };
  for (const double scale : {0.5, 2.0}) {
    Setup setup = cylinder_at(order, grid);
    setup.settings.shock.scale = scale;
    add(scale < 1.0 ? "half the artificial viscosity" : "twice the artificial viscosity", setup,
        0.01);
  }
  ShapeOptions distorted = grid;
  distorted.distortion = 0.5;
  add("lines that cross the shock", cylinder_at(order, distorted), 0.01);

  const int along = grid.cells[0];
  const int normal = grid.cells[1];
  // Cells at the shock are about as high as wide, as a mesher would make them.
  const int layers = normal / 5;
  ShapeOptions halved = small_grid(*grid.flight, along, 2 * layers);
  halved.cells[1] = layers;
  Setup unstructured = cylinder_at(order, halved);
  unstructured.mesh = unstructured_beyond(unstructured.mesh, along, layers, 3 * layers / 5);
  add("unstructured outside", unstructured, 0.03);
  distorted.cells = {along / 2, normal / 2};
  Setup slender = cylinder_at(order, distorted);
  slender.mesh = unstructured_beyond(slender.mesh, along / 2, normal / 2, 3 * normal / 10);
  add("10:1 triangles outside", slender, 0.03);
  add("twice as fine", cylinder_at(order, body_grid(*grid.flight, 2 * along, 2 * normal)), 0.01);
}

void pitot(Report& report) {
  report.table("pitot",
               "An inviscid cylinder at Mach 6 and P2: the highest wall pressure is within 1.5% of "
               "Rayleigh's pitot pressure.",
               {"Elements", "Iterations", "Over the pitot pressure"});
  const FlightCondition flight = flight_at_mach(6.0);
  for (const int normal : {12, 20}) {
    Trial trial(cylinder_at(2, body_grid(flight, 12, normal)));
    double highest = 0.0;
    for (const SurfacePoint& point : trial.wall()) highest = std::max(highest, point.pressure);
    report.row({trial.elements(), trial.iterations(),
                unless_listed(
                    fmt::format("pitot on {}", trial.elements()),
                    within(highest / pitot_pressure(flight.gas, flight.freestream), 1.0, 0.015))});
  }
}

}  // namespace

void hypersonic(Report& report, Extent extent) {
  pitot(report);
  const ShapeOptions grid =
      choose(extent, small_grid(mach_17_flight(), 12, 30), body_grid(mach_17_flight(), 40, 100));
  const double leniency = choose(extent, 3.0, 1.0);
  report.table("hypersonic",
               fmt::format("Mach 17.6 cylinder: ten orders within 200 iterations; pressure, "
                           "stand-off and heat flux at the nose within {:g}%, {:g}% and {:g}% of "
                           "theory. Rise and asymmetry are shares of that heat flux.",
                           0.5 * leniency, 3.0 * leniency, 4.0 * leniency),
               {"P", "Elements", "Iterations", "Pressure, Pa", "Stand-off, m", "Heat flux, kW/m2",
                "Rise", "Asymmetry"});
  const double at_p2 = baseline(report, 2, grid, leniency);
  if (extent == Extent::quick) return;
  const double at_p3 = baseline(report, 3, grid, leniency);

  report.table("hypersonic-variations",
               "Each change moves the stagnation heat flux by less than 1%, or 3% on the "
               "unstructured meshes.",
               {"Change", "P", "Elements", "Iterations", "Heat flux, kW/m2"});
  variations(report, 2, grid, at_p2);
  variations(report, 3, grid, at_p3);
}

}  // namespace bowshock::verify
