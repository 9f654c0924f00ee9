#include "verify/cases/subsonic.hpp"

#include <fmt/core.h>

#include "physics/units.hpp"

namespace bowshock::verify {
namespace {

Setup unit_stream(int order, double mach, Mesh mesh, BoundaryType boundaries) {
  Setup setup{{}, std::move(mesh), {}};
  Settings& settings = setup.settings;
  settings.physics.equations = EquationSet::euler;
  settings.scheme.order = order;
  settings.freestream.velocity = {mach * std::sqrt(settings.gas.gamma), 0.0, 0.0};
  settings.initial = freestream_state(settings);
  setup.set_all_boundaries(boundaries);
  return setup;
}

}  // namespace

Setup bump_flow(int order, int grid, int dim, int geometry_degree) {
  constexpr double mach = 0.5;
  ShapeOptions shape;
  shape.cells = {4 * (grid + 1), grid + 1, grid + 1};
  shape.cells.resize(dim);
  shape.degree = geometry_degree;
  Setup setup = unit_stream(order, mach, generate_mesh("bump", shape), "slip-wall");

  setup.boundary("inlet").type = "subsonic-inlet";
  setup.boundary("outlet").type = "pressure-outlet";
  return setup;
}

ShapeOptions cylinder_grid(int grid) {
  ShapeOptions shape;
  shape.cells = {8 << grid, 2 << grid};
  return shape;
}

Setup cylinder_flow(int order, const ShapeOptions& grid, double mach,
                    std::optional<double> reynolds) {
  Setup setup = unit_stream(order, mach, generate_mesh("cylinder", grid), "symmetry");
  setup.boundary("farfield").type = "far-field";
  BoundarySettings& wall = setup.boundary("wall");
  wall.type = reynolds ? "adiabatic-wall" : "slip-wall";
  if (reynolds) {
    setup.settings.physics.equations = EquationSet::navier_stokes;
    setup.settings.gas.constant_viscosity = setup.settings.freestream.velocity[0] / *reynolds;
  }
  return setup;
}

Setup with_paper_settings(Setup setup, Correction correction, int slow_iterations) {
  Settings& settings = setup.settings;
  settings.scheme.flux = Flux::roe;
  settings.scheme.correction = correction;
  settings.shock.method = ShockMethod::none;
  settings.solver.order_sequencing = false;
  settings.solver.max_iterations = 100;
  settings.solver.cfl =
      Expression(fmt::format("min(0.5 * 2^max(n - {}, 0), 1e4)", slow_iterations));
  return setup;
}

}  // namespace bowshock::verify
