#include "core/analysis/probes.hpp"
#include "mesh/generate/generate_mesh.hpp"
#include "mesh/geometry.hpp"
#include "verify/exact/manufactured_flow.hpp"
#include "verify/studies.hpp"
#include "verify/trial.hpp"

namespace bowshock::verify {
namespace {

constexpr double end_time = 0.4;

/// Its source changes in time, so a stage that is evaluated at the wrong time shows.
ManufacturedFlow travelling_waves() {
  const auto wave = [](double mean, double kx, double ky, double frequency) {
    return mean + 0.1 * sin(kx * Formula::variable(0) + ky * Formula::variable(1) +
                            frequency * Formula::variable(Formula::time));
  };
  return {wave(1.0, 1.0, 1.0, -3.0),
          {wave(0.5, 1.0, -1.0, 2.0), wave(0.3, 1.0, 0.0, 4.0)},
          wave(1.0, 0.0, 1.0, -5.0)};
}

std::vector<Values> final_state(Integrator integrator, int steps) {
  constexpr double period = 2.0 * pi;
  ShapeOptions shape;
  shape.cells = {3, 3};
  shape.upper = {period, period, 0.0};
  Setup setup{travelling_waves().settings(3), generate_mesh("box", shape), {}};
  setup.set_all_boundaries("periodic");
  setup.make_periodic("left", "right");
  setup.make_periodic("bottom", "top");
  setup.run_until(end_time);
  setup.settings.solver.integrator = integrator;
  setup.settings.solver.time_step = end_time / steps;
  setup.settings.solver.step_tolerance = 1e-9;
  return Trial(setup).values_at(line_points({0.1, 0.5, 0.0}, {6.0, 5.1, 0.0}, 40));
}

double distance(const std::vector<Values>& a, const std::vector<Values>& b) {
  double squares = 0.0;
  for (std::size_t point = 0; point < a.size(); ++point) {
    for (std::size_t v = 0; v < a[point].size(); ++v) {
      squares += std::pow(a[point][v] - b[point][v], 2);
    }
  }
  return std::sqrt(squares / double(a.size()));
}

}  // namespace

void integrators(Report& report, Extent /*extent*/) {
  struct Design {
    const char* name;
    Integrator integrator;
    int order;
    /// Enough that they are not cut for stability.
    int steps = 8;
  };
  report.table("integrators",
               "Distance from a run of 100 fourth-order steps on the same mesh: the order is at "
               "most 0.3 below the design order.",
               {"Integrator", "Steps", "Error", "With twice as many", "Order"});
  const std::vector<Values> reference = final_state(Integrator::low_storage_rk4, 100);
  for (const Design& design :
       {Design{"low-storage RK4", Integrator::low_storage_rk4, 4},
        Design{"SSP-RK3", Integrator::ssp_rk3, 3, 16},
        Design{"forward Euler", Integrator::forward_euler, 1, 96},
        Design{"ESDIRK3", Integrator::esdirk3, 3}, Design{"BDF2", Integrator::bdf2, 2},
        Design{"backward Euler", Integrator::backward_euler, 1}}) {
    const double coarse = distance(final_state(design.integrator, design.steps), reference);
    const double fine = distance(final_state(design.integrator, 2 * design.steps), reference);
    report.row(
        {design.name, design.steps, coarse, fine, reaches_order(coarse, fine, 2.0, design.order)});
  }
}

}  // namespace bowshock::verify
