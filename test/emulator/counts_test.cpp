#include <gtest/gtest.h>

#include <iostream>

#include "kernels/backend/emulator/emulator.hpp"
#include "kernels/backend/traffic.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/gmres.hpp"
#include "solvers/linear/linear_plan.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

// What decides a GPU's speed and can be counted without one.

namespace bowshock::test {
namespace {

/// The example's mesh and conditions, but for its density.
FlowCase hemisphere() {
  const Freestream stream = air_stream(1e-3, 8.0);
  ShapeOptions options;
  options.cells = {6, 24};
  options.flight = FlightCondition{GasSettings(), stream, true, 300.0};
  FlowCase flow(generate_mesh("quarter-hemisphere", options), EquationSet::navier_stokes, stream,
                2);
  flow.settings.shock.method = ShockMethod::automatic;
  flow.set_type("wall", "isothermal-wall");
  flow.set_type("inflow", "supersonic-inlet");
  flow.set_type("outflow", "supersonic-outlet");
  flow.set_type("symmetry", "symmetry");
  return flow;
}

TEST(GmresIteration, TakesFewLaunchesAndWaitsAndCopiesOnlyItsProducts) {
  DiscreteFlow flow(hemisphere());
  const LinearPlan plan = plan_linear_solver(flow.space.problem(), flow.settings, 2, HUGE_VAL);
  BlockFactorization smoother(flow.space.space(), couplings_of(plan.preconditioner), plan.compact,
                              Factorization::automatic);
  CoarseCorrection two_levels(flow.space.space(), smoother, plan.compact);
  const Linearization state = flow.linearize(10.0);
  two_levels.update(state);
  Gmres gmres(flow.shape.field_size(), plan.restart, plan.flexible, MPI_COMM_SELF);
  const Field right_side = flow.field_of(flow.noise(1));
  const Field solution = flow.space.make_field("solution");

  for (ApproximateInverse* inverse : std::vector<ApproximateInverse*>{&smoother, &two_levels}) {
    // Solves that stop short differ by nothing but their iterations.
    const auto cost_of = [&](int iterations) {
      traffic() = {};
      const LinearResult result = gmres.solve(
          [&](const double* x, double* y) { flow.space.apply(x, state.inverse_steps, y); },
          [&](const double* x, double* y) { inverse->apply(x, y); }, right_side, solution, 1e-300,
          iterations);
      EXPECT_EQ(result.iterations, iterations);
      return traffic();
    };
    const Traffic three = cost_of(3);
    const Traffic four = cost_of(4);
    const Traffic five = cost_of(5);
    const long launches = five.launches - four.launches;
    const long waits = five.waits - four.waits;
    std::cout << "coarse level " << (inverse == &two_levels ? "on: " : "off: ") << launches
              << " launches, " << waits << " waits, " << five.bytes - four.bytes << " bytes\n";
    EXPECT_EQ(four.launches - three.launches, launches);
    EXPECT_LE(launches, 25);
    EXPECT_LE(waits, 3);
    EXPECT_EQ(five.allocations, 0);
    // Five products with the basis, and the norms before and after.
    EXPECT_EQ(five.bytes - four.bytes, (5 + 2) * sizeof(double));
  }
}

FlowCase lines_of_fifty(int order) {
  FlowCase flow = wavy_box(Geometry::solid, EquationSet::navier_stokes, order);
  flow.mesh = make_mesh("box", {16, 50, 10}, 1);
  for (Point& node : flow.mesh.nodes) node[1] *= 0.1;
  flow.set_type("bottom", "isothermal-wall");
  return flow;
}

double mean_width(const std::vector<std::string>& kernels) {
  double teams = 0.0;
  double rounds = 0.0;
  for (const std::string& kernel : kernels) {
    const emulator::Width width = emulator::widths().at("bowshock::blocks::" + kernel);
    teams += double(width.teams);
    rounds += double(width.rounds);
  }
  std::cout << testing::PrintToString(kernels) << ": " << teams / rounds << " teams at once\n";
  return teams / rounds;
}

TEST(Wavefronts, KeepFiveHundredTeamsBusyOnEightThousandHexahedra) {
  DiscreteFlow flow(lines_of_fifty(3));
  ASSERT_EQ(flow.part.line_offsets.size(), 161U);
  const LinearPlan plan = plan_linear_solver(flow.space.problem(), flow.settings, 3, HUGE_VAL);
  BlockFactorization factors(flow.space.space(), couplings_of(plan.preconditioner), plan.compact,
                             Factorization::automatic);
  emulator::widths().clear();
  // The factors stay zero, which changes nothing in who awaits whom.
  emulator::settings().only_counts = true;
  const Field state = flow.field_of(flow.state);
  factors.update({state.data()});
  emulator::settings().only_counts = false;
  const Field values = flow.space.make_field("values");
  factors.apply(values.data(), flow.space.make_field("solution").data());
  wait_for_device();
  EXPECT_GE(mean_width({"complement", "eliminate", "update", "store"}), 500.0);
  EXPECT_GE(mean_width({"solve"}), 500.0);
}

TEST(Wavefronts, FitInSharedMemoryUpToTheLargestBlocks) {
  const DiscreteFlow flow(wavy_box(Geometry::solid, EquationSet::navier_stokes, 1));
  Grid grid = flow.space.grid();
  const Field anywhere("bowshock::test", 1);
  BlockFactors factors;
  factors.most_couplings = grid.shape.sides();
  factors.columns.compact_values = reinterpret_cast<short*>(anywhere.data());
  BlockBatch batch;
  batch.elements.count = 1;
  emulator::settings().only_counts = true;
  // A perfect gas has every order, and five species with two temperatures go up to P6.
  for (grid.shape.variables = 1; grid.shape.variables <= 10; ++grid.shape.variables) {
    const int highest = grid.shape.variables <= 5 ? max_order : 6;
    for (grid.shape.n = 1; grid.shape.n <= highest + 1; ++grid.shape.n) {
      factors.columns.rows = grid.shape.element_unknowns();
      EXPECT_NO_THROW(factorize_blocks(grid, factors, batch, {0, 1}, Factorization::automatic));
      EXPECT_NO_THROW(solve_blocks(grid, factors, {})) << grid.shape.element_unknowns();
    }
  }
  emulator::settings().only_counts = false;
}

TEST(Wavefronts, StayFewWhenTheNumberingWindsThroughTheMesh) {
  constexpr int cells = 60;
  FlowCase given = wavy_box(Geometry::plane, EquationSet::euler, 0);
  given.mesh = make_mesh("box", {cells, cells}, 1);
  // Every second row runs backwards, so that each element follows the one before it.
  Mesh& mesh = given.mesh;
  const Mesh rows = mesh;
  for (int e = 0; e < cells * cells; ++e) {
    const int from = e / cells % 2 == 0 ? e : e + cells - 1 - 2 * (e % cells);
    std::copy_n(&rows.nodes[4 * from], 4, &mesh.nodes[4 * e]);
    std::copy_n(&rows.corners[4 * from], 4, &mesh.corners[4 * e]);
    std::copy_n(&rows.side_boundaries[4 * from], 4, &mesh.side_boundaries[4 * e]);
  }
  const DiscreteFlow flow(given);
  const EliminationOrder order(flow.space.space(), Couplings::within_rank);
  EXPECT_LE(order.group_starts.size(), 4U * cells);
  EXPECT_EQ(order.group_starts.back(), cells * cells);
}

}  // namespace
}  // namespace bowshock::test
