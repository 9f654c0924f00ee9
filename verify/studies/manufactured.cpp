#include <fmt/core.h>

#include "verify/cases/irregular_meshes.hpp"
#include "verify/exact/manufactured_flow.hpp"
#include "verify/known_misses.hpp"
#include "verify/studies.hpp"
#include "verify/trial.hpp"

namespace bowshock::verify {
namespace {

/// It makes diffusion stronger than convection across the finer elements.
constexpr double high_viscosity = 0.02;
constexpr double low_viscosity = 0.002;

ManufacturedFlow steady_flow(int dim, bool axisymmetric, double viscosity) {
  const Formula x = Formula::variable(0);
  const Formula y = Formula::variable(1);
  const Formula z = dim == 3 ? Formula::variable(2) : 0.0;
  // A flow that is smooth at the axis is even in the radius, but for its odd radial velocity.
  const Formula across = axisymmetric ? 0.5 * y * y : y;
  const auto wave = [&](double mean, double kx, double ky, double kz, double phase) {
    return mean + 0.15 * sin(kx * x + ky * across + kz * z + phase);
  };
  ManufacturedFlow flow{wave(1.0, 2.0, 3.0, -1.0, 0.3),
                        {wave(0.5, 3.0, -2.0, 1.5, 1.1), wave(0.3, -2.5, 1.5, 2.0, 2.0),
                         wave(0.2, 1.5, 2.0, 3.0, 4.0)},
                        wave(1.0, -1.5, 2.5, -2.0, 5.0),
                        axisymmetric,
                        viscosity};
  flow.velocity.resize(dim);
  if (axisymmetric) flow.velocity[1] = y * flow.velocity[1];
  return flow;
}

struct Result {
  Cell iterations;
  int elements;
  /// The L2 norm over all conserved variables.
  double error;
};

Result solve(const ManufacturedFlow& flow, int order, int cells) {
  Setup setup{flow.settings(order), irregular_box(int(flow.velocity.size()), cells), {}};
  setup.set_all_boundaries("dirichlet");
  if (flow.axisymmetric) setup.boundary("floor").type = "axis";
  // The exact flow is the first guess, so Newton needs no help.
  SolverSettings& solver = setup.settings.solver;
  solver.order_sequencing = false;
  solver.cfl = 1e6;
  solver.tolerance = order <= 5 ? 1e-11 : 1e-12;
  solver.max_iterations = 30;

  const Trial trial(setup);
  double squares = 0.0;
  int variable = 0;
  for (const Formula& formula : flow.conserved()) {
    const Expression exact = formula.expression();
    squares += std::pow(trial.integrals().error(variable++, exact).l2, 2);
  }
  return {trial.iterations(), trial.elements(), std::sqrt(squares)};
}

void refine_mesh(Report& report, const char* form, const ManufacturedFlow& flow, int order,
                 int coarse_cells, int fine_cells) {
  const Result coarse = solve(flow, order, coarse_cells);
  const Result fine = solve(flow, order, fine_cells);
  const std::string name =
      fmt::format("order, {} P{} at viscosity {}", form, order, flow.viscosity);
  report.row({form, order, coarse.elements, coarse.error, fine.elements, fine.error,
              fine.iterations,
              unless_listed(name, reaches_order(coarse.error, fine.error,
                                                double(fine_cells) / coarse_cells, order + 1))});
}

void raise_order(Report& report, Extent extent) {
  report.table("spectral",
               "The 2D solution on 12 elements: each order must cut the error at least threefold.",
               {"P", "Iterations", {"L2 error", 21}});
  double last = 0.0;
  for (int order = 1; order <= choose(extent, 4, max_order); ++order) {
    const Result result = solve(steady_flow(2, false, high_viscosity), order, 2);
    report.row({order, result.iterations,
                order == 1 ? result.error : at_most(result.error, last, 1.0 / 3.0)});
    last = result.error;
  }
}

void refine_meshes(Report& report, int last_order, int last_3d_order, double viscosity) {
  for (const bool axisymmetric : {true, false}) {
    for (int order = 1; order <= last_order; ++order) {
      const int cells = order <= 2 ? 8 : 4;
      refine_mesh(report, axisymmetric ? "axisymmetric" : "2D",
                  steady_flow(2, axisymmetric, viscosity), order, cells, 2 * cells);
    }
  }
  for (int order = 1; order <= last_3d_order; ++order) {
    const int cells = order <= 2 ? 4 : order == 3 ? 3 : 2;
    refine_mesh(report, "3D", steady_flow(3, false, viscosity), order, cells, cells + 1);
  }
}

}  // namespace

void manufactured(Report& report, Extent extent) {
  const std::vector<Column> columns{"Form",    "P",          "Elements",   "Coarse error",
                                    "Refined", "Fine error", "Iterations", "Order"};
  report.table("manufactured",
               "L2 error of the conserved variables on two meshes, with a viscosity of 0.002: the "
               "order is at least P + 0.7.",
               columns);
  refine_meshes(report, choose(extent, 3, 5), choose(extent, 1, 5), low_viscosity);
  report.table("manufactured-viscous", "The same with a viscosity of 0.02.", columns);
  refine_meshes(report, choose(extent, 3, 5), choose(extent, 1, 5), high_viscosity);
  raise_order(report, extent);
}

}  // namespace bowshock::verify
