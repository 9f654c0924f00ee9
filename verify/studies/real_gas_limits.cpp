#include <fmt/core.h>

#include "physics/real_gas/real_gas.hpp"
#include "physics/units.hpp"
#include "verify/cases/irregular_meshes.hpp"
#include "verify/cases/supersonic.hpp"
#include "verify/exact/cantera_values.hpp"
#include "verify/exact/manufactured_mixture.hpp"
#include "verify/studies.hpp"

namespace bowshock::verify {
namespace {

/// A duct that begins with the frozen gas behind the shock.
void relaxation(Report& report) {
  const cantera::Station& first = cantera::relaxation.front();
  const cantera::Station& last = cantera::relaxation.back();
  ShapeOptions box;
  box.cells = {24, 1};
  box.degree = 1;
  Setup setup{{}, generate_mesh("box", box), {}};
  for (Point& node : setup.mesh.nodes)
    node = {last.x * std::expm1(7.0 * node[0]) / std::expm1(7.0), 0.01 * node[1], 0.0};
  Settings& settings = setup.settings;
  const FlightCondition behind = flight_at(reacting_gas(five_species_air(), 1), first.gas.density,
                                           first.gas.temperature, first.speed, {});
  settings.physics.equations = EquationSet::euler;
  settings.gas = behind.gas;
  settings.freestream = behind.freestream;
  settings.initial = freestream_state(settings);
  settings.shock.method = ShockMethod::none;
  setup.set_all_boundaries("symmetry");
  setup.boundary("left").type = "far-field";
  setup.boundary("right").type = "pressure-outlet";
  setup.boundary("right").numbers["pressure"] = last.gas.pressure;
  const Trial trial(setup);

  report.table("relaxation",
               "Air at one temperature behind a shock at 4.3 km/s is within 1% of Cantera's.",
               {{"x, mm", 5}, "Temperature", "Density", "O2", "NO", "N", "O"});
  for (const cantera::Station& exact : cantera::relaxation) {
    if (exact.x == 0.0) continue;
    const FlowState gas = trial.flow_at({{0.9999 * exact.x, 0.005, 0.0}}).front();
    std::vector<Cell> cells{1e3 * exact.x, within(gas.temperature, exact.gas.temperature, 0.01),
                            within(gas.density, exact.gas.density, 0.01)};
    for (int s = 1; s < 5; ++s)
      cells.push_back(within(gas.carried[s], exact.gas.fractions[s], 0.01));
    report.row(cells);
  }
}

/// Halfway from the nose to the shock, whatever the gas.
FlowState in_shock_layer(const GasSettings& gas, double density) {
  const Trial trial(
      body_flow("sphere", body_grid(flight_at(gas, density, 250.0, 5000.0, {}), 8, 24), 2));
  return trial.converged() ? trial.flow_at({{-1.025, 0.1, 0.0}}).front()
                           : FlowState{NAN, {}, NAN, NAN};
}

void limits(Report& report, Extent extent) {
  report.table("real-gas-limits",
               "The temperature in an inviscid sphere's shock layer at 5 km/s. In the thinnest air "
               "it is within 1% of a perfect gas's, and in the densest of equilibrium air's.",
               {{"Density", 8}, {"Two temperatures", 20}, "Perfect gas", "Equilibrium"});
  const auto exponents = choose<std::vector<int>>(extent, {-9, -2}, {-9, -7, -6, -5, -4, -3, -2});
  for (const int exponent : exponents) {
    const double density = std::pow(10.0, exponent);
    const double reacting =
        in_shock_layer(reacting_gas(five_species_air(), 2), density).temperature;
    const double frozen = in_shock_layer({}, density).temperature;
    const double settled = in_shock_layer(air_in_equilibrium(), density).temperature;
    report.row({density,
                exponent == exponents.front()  ? within(reacting, frozen, 0.01)
                : exponent == exponents.back() ? within(reacting, settled, 0.01)
                                               : reacting,
                frozen, settled});
  }
}

double error_of(const ManufacturedMixture& flow, int order, int cells) {
  Setup setup{flow.settings(order), irregular_box(2, cells), {}};
  setup.set_all_boundaries("dirichlet");
  SolverSettings& solver = setup.settings.solver;
  solver.order_sequencing = false;
  solver.cfl = 1e6;
  solver.tolerance = 1e-10;
  solver.max_iterations = 30;
  const Trial trial(setup);
  const std::vector<double> sizes = flow.conserved({0.5, 0.5, 0.0});
  double squares = 0.0;
  for (int v = 0; v < static_cast<int>(sizes.size()); ++v)
    squares += std::pow(
        trial.integrals().error(v, [&](const Point& at) { return flow.conserved(at)[v]; }).l2 /
            sizes[v],
        2);
  return trial.converged() ? std::sqrt(squares) : NAN;
}

void orders(Report& report, Extent extent) {
  report.table("manufactured-reacting",
               "A manufactured flow of viscous, reacting air: the relative L2 error of all "
               "variables on two meshes. The order is at least P + 0.7.",
               {"Temperatures", "P", {"Coarse error", 12}, {"Fine error", 12}, "Order"});
  for (const int temperatures : {1, 2}) {
    const ManufacturedMixture flow(temperatures);
    for (int order = choose(extent, 2, 1); order <= choose(extent, 2, 4); ++order) {
      const int cells = order == 1 ? 8 : 4;
      const double coarse = error_of(flow, order, cells);
      const double fine = error_of(flow, order, 2 * cells);
      report.row({temperatures, order, coarse, fine, reaches_order(coarse, fine, 2.0, order + 1)});
    }
  }
}

}  // namespace

void real_gas_limits(Report& report, Extent extent) {
  relaxation(report);
  limits(report, extent);
  orders(report, extent);
}

}  // namespace bowshock::verify
