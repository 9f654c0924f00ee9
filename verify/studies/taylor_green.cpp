#include <fmt/core.h>

#include "core/mesh/generate/generate_mesh.hpp"
#include "core/mesh/geometry.hpp"
#include "core/physics/units.hpp"
#include "verify/studies.hpp"
#include "verify/trial.hpp"

namespace bowshock::verify {
namespace {

constexpr double interval = 0.1;

/// At Mach 0.1 and Re 1600. The flow mirrors itself, so an eighth of the periodic box is enough.
Setup vortex(int order, int cells, double end_time) {
  constexpr double pressure = 100.0 / 1.4;
  ShapeOptions shape;
  shape.cells = {cells, cells, cells};
  shape.degree = 1;
  shape.upper = {pi, pi, pi};
  Setup setup{{}, generate_mesh("box", shape), {}};
  Settings& settings = setup.settings;
  settings.scheme.order = order;
  settings.gas.constant_viscosity = 1.0 / 1600.0;
  settings.gas.prandtl = 0.71;
  settings.freestream.pressure = pressure;
  const std::string field =
      fmt::format("({} + (cos(2 * x) + cos(2 * y)) * (cos(2 * z) + 2) / 16)", pressure);
  settings.initial = {
      Expression(fmt::format("{} / {}", field, pressure)),
      {Expression("sin(x) * cos(y) * cos(z)"), Expression("-cos(x) * sin(y) * cos(z)"), 0.0},
      Expression(field),
      {}};
  setup.set_all_boundaries(BoundaryType::symmetry);
  setup.run_until(end_time);
  settings.solver.output_interval = interval;
  return setup;
}

double mean_kinetic_energy(const Trial& trial) {
  return trial.integrals().of([](const Point&, const Values& u) {
    return 0.5 * (u[1] * u[1] + u[2] * u[2] + u[3] * u[3]) / (u[0] * pi * pi * pi);
  });
}

}  // namespace

void taylor_green(Report& report, Extent extent) {
  // At t = 1, 2 and 3, from the 512³ spectral run of the International Workshop on High-Order CFD
  // Methods (van Rees et al., J. Comput. Phys. 230, 2011).
  constexpr std::array<double, 3> published{5.188e-4, 7.076e-4, 1.1265e-3};
  const int last_time = choose(extent, 1, 3);
  constexpr int order = 5;
  std::vector<double> energies;
  const Trial trial(vortex(order, choose(extent, 3, 5), last_time + interval),
                    [&](const IterationReport& step, const Trial& running) {
                      if (step.at_output_time) energies.push_back(mean_kinetic_energy(running));
                    });

  report.table("taylor-green",
               "Loss of kinetic energy, within 2% of the incompressible spectral solution.",
               {"P", "Elements", "Steps", "Time", "-dE/dt"});
  for (int time = 1; time <= last_time; ++time) {
    const std::size_t at = std::lround(time / interval) - 1;
    const double rate = at + 1 < energies.size()
                            ? (energies[at - 1] - energies[at + 1]) / (2.0 * interval)
                            : std::nan("");
    report.row({order, trial.elements(), trial.iterations(), time,
                within(rate, published[time - 1], 0.02)});
  }
}

}  // namespace bowshock::verify
