#include "mesh/transform.hpp"
#include "physics/units.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/cases/time_accurate.hpp"
#include "verify/studies.hpp"
#include "verify/wall.hpp"

namespace bowshock::verify {
namespace {

struct Coefficients {
  Cell iterations;
  double pressure;
  double stanton;
};

Coefficients solve_shrunk(const ShapeOptions& grid, double factor) {
  Setup setup = body_flow("blunt-cylinder", grid, 2);
  scale(setup.mesh, 1.0 / factor);
  Settings& settings = setup.settings;
  Freestream& stream = settings.freestream;
  stream.density *= factor;
  stream.pressure *= factor;
  settings.initial = setup.boundary("inflow").state = freestream_state(settings);

  Trial trial(setup);
  const SurfacePoint nose = stagnation_point(trial.wall());
  const double speed = stream.velocity[0];
  const double enthalpy = 0.5 * speed * speed + specific_heat(settings.gas) *
                                                    (flow_state(settings.gas, stream).temperature -
                                                     *grid.flight->wall_temperature);
  return {trial.iterations(),
          (nose.pressure - stream.pressure) / (0.5 * stream.density * speed * speed),
          nose.heat_flux / (stream.density * speed * enthalpy)};
}

void change_of_units(Report& report, Extent extent) {
  const ShapeOptions grid = choose(extent, small_grid(flight_at_mach(4.0, 1e4), 8, 20),
                                   small_grid(mach_17_flight(), 20, 40));
  const Coefficients large = solve_shrunk(grid, 1.0);
  const Coefficients small = solve_shrunk(grid, 1000.0);
  report.table("scaling",
               "A blunt cylinder 1,000 times smaller, at 1,000 times the density: the same "
               "iterations, and the same stagnation values to a millionth.",
               {"Radius, m", "Iterations", "cp", "Stanton number"});
  report.row({1.0, large.iterations, large.pressure, large.stanton});
  report.row({1e-3, within(*small.iterations.value, *large.iterations.value, 0.0),
              within(small.pressure, large.pressure, 1e-6),
              within(small.stanton, large.stanton, 1e-6)});
}

void impulsive_start(Report& report, Extent extent) {
  report.table(
      "impulsive",
      "A whole inviscid cylinder, started at Mach 10 and run at P2 while the stream travels "
      "three diameters: it gets there with positive density and pressure.",
      {"Elements", "Steps", "Positive", "Drag"});
  ShapeOptions grid =
      body_grid(flight_at_mach(10.0), choose(extent, 16, 48), choose(extent, 6, 16));
  grid.outer_radius = 3.0;
  grid.wall_spacing_factor = 2.0;
  Setup setup = body_flow("cylinder", grid, 2);
  setup.run_until(3.0 / setup.settings.freestream.velocity[0]);
  Trial trial(setup);
  report.row(
      {trial.elements(), trial.iterations(), holds(is_positive(trial)), trial.drag_coefficient()});
}

}  // namespace

void scaling(Report& report, Extent extent) {
  change_of_units(report, extent);
  impulsive_start(report, extent);
}

}  // namespace bowshock::verify
