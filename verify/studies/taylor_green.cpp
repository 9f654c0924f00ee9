#include <fmt/core.h>

#include "core/basis/polynomials.hpp"
#include "core/collective.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "mesh/geometry.hpp"
#include "verify/known_misses.hpp"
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
  setup.set_all_boundaries("symmetry");
  setup.run_until(end_time);
  settings.solver.output_interval = interval;
  return setup;
}

double mean_kinetic_energy(const Trial& trial) {
  return trial.integrals().of([](const Point&, const Values& u) {
    return 0.5 * (u[1] * u[1] + u[2] * u[2] + u[3] * u[3]) / (u[0] * pi * pi * pi);
  });
}

/// The viscosity times the mean square of the vorticity.
double mean_dissipation(const Trial& trial) {
  constexpr double nudge = 1e-6;
  const VolumeIntegrals domain = trial.integrals();
  const int n = domain.solution.order + 1;
  const std::vector<double> points = make_points(PointSet::gauss_legendre, n);
  const std::vector<double> weights = quadrature_weights(points);
  const Sampler at_points(domain.mesh, domain.solution, points);
  std::vector<Sampler> nudged;
  for (int d = 0; d < 3; ++d) {
    std::array<std::vector<double>, 3> grid{points, points, points};
    for (double& coordinate : grid[d]) coordinate += nudge;
    nudged.emplace_back(domain.mesh, domain.solution, grid);
  }
  const auto velocity = [&](const Sample& sample) {
    return flow_state(trial.settings().gas, sample.values).velocity;
  };

  double sum = 0.0;
  for (int element = 0; element < domain.mesh.element_count(); ++element) {
    const std::vector<Sample> here = at_points(element);
    const std::array<std::vector<Sample>, 3> near{nudged[0](element), nudged[1](element),
                                                  nudged[2](element)};
    for (int p = 0; p < n * n * n; ++p) {
      Point curl{};
      for (int d = 0; d < 3; ++d) {
        const Point slope = (1.0 / nudge) * (velocity(near[d][p]) - velocity(here[p]));
        curl = curl + cross(here[p].map.area_vector(d), slope);
      }
      sum += weights[p % n] * weights[p / n % n] * weights[p / (n * n)] * dot(curl, curl) /
             here[p].map.determinant();
    }
  }
  return *trial.settings().gas.constant_viscosity * global_sum(sum, domain.comm) / (pi * pi * pi);
}

}  // namespace

void taylor_green(Report& report, Extent extent) {
  // At t = 1, 2 and 3, from the 512³ spectral run of the International Workshop on High-Order CFD
  // Methods (van Rees et al., J. Comput. Phys. 230, 2011).
  constexpr std::array<double, 3> published{5.188e-4, 7.076e-4, 1.1265e-3};
  const int last_time = choose(extent, 1, 3);
  const int order = choose(extent, 4, 5);
  std::vector<double> energies;
  std::vector<double> dissipations;
  const Trial trial(vortex(order, choose(extent, 3, 5), last_time + interval),
                    [&](const IterationReport& step, const Trial& running) {
                      if (!step.at_output_time) return;
                      energies.push_back(mean_kinetic_energy(running));
                      dissipations.push_back(mean_dissipation(running));
                    });
  // A run that ends early fails its rows.
  energies.resize(std::lround(last_time / interval) + 1, std::nan(""));
  dissipations.resize(energies.size(), std::nan(""));

  report.table(
      "taylor-green",
      "Viscous dissipation and the loss of kinetic energy, within 2% of the incompressible "
      "spectral solution. The loss also holds the work of sound waves.",
      {"P", "Elements", "Steps", "Time", "Dissipation", "-dE/dt"});
  for (int time = 1; time <= last_time; ++time) {
    const std::size_t at = std::lround(time / interval) - 1;
    const double loss = (energies[at - 1] - energies[at + 1]) / (2.0 * interval);
    report.row({order, trial.elements(), trial.iterations(), time,
                within(dissipations[at], published[time - 1], 0.02),
                unless_listed(fmt::format("Taylor-Green at P{}, t = {}", order, time),
                              within(loss, published[time - 1], 0.02))});
  }
}

}  // namespace bowshock::verify
