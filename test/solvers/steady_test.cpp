#include <gtest/gtest.h>

#include <algorithm>

#include "core/analysis/integrals.hpp"
#include "core/collective.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/simulation.hpp"
#include "test/support/choices.hpp"
#include "test/support/flow_case.hpp"
#include "test/support/meshes.hpp"
#include "test/support/numbers.hpp"

namespace bowshock::test {
namespace {

struct Solved {
  MPI_Comm comm;
  MeshPart part;
  Simulation simulation;
  Outcome outcome = simulation.solve();
  Solution solution = simulation.solution();

  explicit Solved(const FlowCase& flow, MPI_Comm ranks = MPI_COMM_SELF)
      : comm(ranks), part(flow.part(comm)), simulation(flow.settings, part, comm) {
    EXPECT_EQ(outcome.status, Status::converged) << outcome.reason;
  }

  [[nodiscard]] VolumeIntegrals integrals() const { return {part.mesh, solution, comm}; }

  /// One variable on all ranks' elements, in the mesh's order.
  [[nodiscard]] Numbers gathered(int variable) const {
    const int points = power(solution.order + 1, part.mesh.dim);
    Numbers all(part.global_element_count * points);
    for (int e = 0; e < part.mesh.element_count(); ++e) {
      std::copy_n(&solution.values[(e * solution.variables + variable) * points], points,
                  &all[part.global_ids[e] * points]);
    }
    global_sum(all, comm);
    return all;
  }

  void expect_same_as(const Solved& other, double tolerance) const {
    for (const int variable : {0, 1, solution.variables - 1}) {
      EXPECT_LT(mismatch(gathered(variable), other.gathered(variable)), tolerance) << variable;
    }
  }
};

/// `error(order, cells)` must fall with the power order + 1 of the cell size.
template <class Error>
void expect_design_order(int coarse_cells, const Error& error) {
  for (const int order : {1, 2, 3}) {
    const double observed = std::log2(error(order, coarse_cells) / error(order, 2 * coarse_cells));
    EXPECT_GT(observed, order + 0.7) << "P" << order;
    testing::Test::RecordProperty("P" + std::to_string(order), std::to_string(observed));
  }
}

// Aftosmis, Gaitonde and Tavares (1995): Mach 2.25 on the inner wall.
TEST(Accuracy, IsOfDesignOrderInTheSupersonicVortex) {
  const std::string r2 = "(x^2 + y^2)";
  const std::string heat = "(1 + 0.2 * 2.25^2 * (1 - 1 / " + r2 + "))";
  const StateExpression exact{
      Expression(heat + "^2.5"),
      {Expression("-2.25 * y / " + r2), Expression("2.25 * x / " + r2), 0.0},
      Expression(heat + "^3.5 / 1.4"),
      0.0};
  expect_design_order(3, [&](int order, int cells) {
    FlowCase flow(make_mesh("annulus", {3 * cells, cells}, 4), EquationSet::euler,
                  {1.0, 1.0 / 1.4, {2.25, 0.0, 0.0}}, order);
    flow.settings.initial = flow.boundary("inlet").state = exact;
    flow.settings.solver.order_sequencing = false;
    flow.set_type("inlet", "supersonic-inlet");
    flow.set_type("outlet", "supersonic-outlet");
    flow.set_type("inner", "slip-wall");
    flow.set_type("outer", "slip-wall");
    return Solved(flow).integrals().error(0, exact.density).l2;
  });
}

// With a constant viscosity the velocity between turning cylinders does not depend on the density.
TEST(Accuracy, IsOfDesignOrderInCircularCouetteFlow) {
  expect_design_order(3, [&](int order, int cells) {
    ShapeOptions ring;
    ring.cells = {4 * cells, cells};
    ring.degree = 4;
    ring.radius = 1.0;
    ring.outer_radius = 2.0;
    FlowCase flow(generate_mesh("cylinder", ring), EquationSet::navier_stokes, air_stream(1.0, 0.0),
                  order);
    flow.settings.gas.constant_viscosity = 10.0;
    flow.set_type("wall", "adiabatic-wall");
    flow.set_type("farfield", "isothermal-wall");
    flow.boundary("wall").vectors["velocity"] = {Expression("-90 * y"), Expression("90 * x"), 0.0};
    const auto error = [](const Point& x, const Values& values) {
      return values[2] / values[0] - 30.0 * x[0] * (4.0 / dot(x, x) - 1.0);
    };
    return Solved(flow).integrals().norms(error).l2;
  });
}

FlowCase bump(std::vector<int> cells, int order) {
  FlowCase flow(make_mesh("bump", std::move(cells)), EquationSet::euler,
                {1.0, 1.0, {0.5 * std::sqrt(1.4), 0.0, 0.0}}, order);
  flow.settings.shock.method = ShockMethod::automatic;
  for (const std::string& name : flow.mesh.boundary_names) {
    flow.set_type(name, name == "inlet"    ? "subsonic-inlet"
                        : name == "outlet" ? "pressure-outlet"
                                           : "slip-wall");
  }
  return flow;
}

// Vandenhoeck and Lani take 21 iterations for six orders, and have an error of 5.12e-5.
TEST(Bump, ConvergesTenOrdersIn21Iterations) {
  const FlowCase flow = bump({20, 5}, 3);
  const Solved solved(flow);
  EXPECT_LE(solved.outcome.progress.iteration, 21);
  EXPECT_LE(solved.outcome.residual, 1e-10);
  EXPECT_LT(solved.integrals().entropy_error(flow.settings.gas, flow.settings.freestream).l2, 1e-4);
  RecordProperty("iterations", solved.outcome.progress.iteration);
}

TEST(Bump, IsTheSameWhenExtruded) {
  const Solved plane(bump({8, 2}, 3));
  const Solved solid(bump({8, 2, 2}, 3));
  const Numbers section = plane.gathered(0);
  Numbers extruded;
  for (int layer = 0; layer < 2; ++layer) {
    for (auto element = section.begin(); element != section.end(); element += 16) {
      for (int k = 0; k < 4; ++k) extruded.insert(extruded.end(), element, element + 16);
    }
  }
  EXPECT_LT(mismatch(solid.gathered(0), extruded), 1e-8);
  EXPECT_LT(largest(solid.gathered(3)), 1e-8);
}

TEST(Bump, IsTheSameWithEveryPreconditioner) {
  FlowCase flow = bump({8, 2}, 2);
  const Solved reference(flow);
  LinearSettings& linear = flow.settings.linear;
  for (const Preconditioner preconditioner : every<Preconditioner>()) {
    if (preconditioner == Preconditioner::ilu && !has_ifpack()) continue;
    for (const bool is_lean : {false, true}) {
      SCOPED_TRACE(testing::Message() << name_of(preconditioner) << " " << is_lean);
      linear.preconditioner = preconditioner;
      linear.factorization = is_lean ? Factorization::kokkos_kernels : Factorization::pivoted;
      linear.storage = is_lean ? BlockStorage::half : BlockStorage::single;
      linear.coarse_correction = is_lean ? Toggle::on : Toggle::off;
      Solved(flow).expect_same_as(reference, 1e-8);
    }
  }
}

TEST(Bump, TakesFewMoreLinearIterationsOnSixteenTimesTheElements) {
  FlowCase fine = bump({48, 12}, 2);
  const auto coarse_count = Solved(bump({12, 3}, 2)).outcome.progress.linear_iterations;
  EXPECT_LT(Solved(fine).outcome.progress.linear_iterations, 2 * coarse_count);
  fine.settings.linear.coarse_correction = Toggle::off;
  EXPECT_GT(Solved(fine).outcome.progress.linear_iterations, 3 * coarse_count);
}

TEST(BluntBody, HasRayleighsPitotPressure) {
  const FlowCase flow = blunt_body({12, 20}, 2);
  Solved solved(flow);
  double highest = 0.0;
  for (int b = 0; b < int(flow.settings.boundaries.size()); ++b) {
    if (flow.settings.boundaries[b].name != "wall") continue;
    const std::vector<SurfacePoint> points = solved.simulation.surfaces()[b];
    for (const SurfacePoint& point : points) {
      highest = std::max(highest, point.pressure);
    }
  }
  // NACA Report 1135, at Mach 6.
  EXPECT_NEAR(highest / (46.815 * flow.settings.freestream.pressure), 1.0, 0.015);
}

/// The unit square, periodic in x, between a wall at rest and one at 450 K that moves at Mach 1.
FlowCase channel(std::vector<int> cells, int order) {
  FlowCase flow(make_mesh("box", std::move(cells), 1), EquationSet::navier_stokes,
                air_stream(1e-2, 1.0), order);
  flow.settings.gas.constant_viscosity = 0.02;
  flow.set_type("left", "periodic");
  flow.set_type("right", "periodic");
  flow.set_type("bottom", "radiative-wall");
  flow.set_type("top", "isothermal-wall");
  flow.boundary("top").vectors["velocity"] = flow.settings.initial.velocity;
  return flow;
}

TEST(RadiativeWall, EmitsWhatCouetteFlowBringsIt) {
  const FlowCase flow = channel({1, 4}, 3);
  const double speed = flow.settings.freestream.velocity[0];
  const double conductivity = 0.02 * 3.5 * 287.05 / 0.72;
  const auto emitted = [](double t) { return 0.8 * 5.670374419e-8 * std::pow(t, 4); };
  double temperature = 450.0;
  for (int i = 0; i < 200; ++i) {
    const double arriving = conductivity * (450.0 - temperature) + 0.01 * speed * speed;
    temperature += 0.5 * (arriving - emitted(temperature)) / conductivity;
  }
  const std::vector<SurfacePoint> wall = Solved(flow).simulation.surfaces()[2];
  ASSERT_EQ(wall.size(), 4U);
  for (const SurfacePoint& point : wall) {
    EXPECT_NEAR(point.temperature / temperature, 1.0, 1e-5);
    EXPECT_NEAR(point.heat_flux / emitted(temperature), 1.0, 1e-4);
    EXPECT_NEAR(point.shear[0] / (0.02 * speed), 1.0, 1e-4);
  }
}

TEST(HeatFluxWall, TakesWhatItsFormulaSays) {
  FlowCase flow = channel({2, 4}, 3);
  flow.set_type("bottom", "heat-flux-wall");
  flow.boundary("bottom").numbers["heat_flux"] = Expression("-500 + 100 * sin(2 * pi * x)");
  const double speed = flow.settings.freestream.velocity[0];
  const double conductivity = 0.02 * 3.5 * 287.05 / 0.72;
  const std::vector<SurfacePoint> wall = Solved(flow).simulation.surfaces()[2];
  ASSERT_EQ(wall.size(), 8U);
  for (const SurfacePoint& point : wall) {
    EXPECT_NEAR(point.heat_flux, -500.0 + 100.0 * std::sin(2.0 * M_PI * point.position[0]), 1e-8);
    // Couette flow's, to within what the ripple of the flux adds.
    EXPECT_NEAR(point.temperature, 450.0 + (500.0 + 0.01 * speed * speed) / conductivity, 1.0);
  }
}

TEST(Stages, EachReportTheirOwnStatus) {
  FlowCase flow = bump({8, 2}, 2);
  flow.settings.solver.max_iterations = 3;
  const MeshPart part = flow.part(MPI_COMM_SELF);
  const Outcome cut_short = Simulation(flow.settings, part, MPI_COMM_SELF).solve();
  // It stays at the order that it had reached, for a restart to go on from.
  ASSERT_EQ(cut_short.orders.size(), 1U);
  for (const OrderResult& order : cut_short.orders) EXPECT_EQ(order.status, Status::stopped);
  for (const OrderResult& order : Solved(bump({8, 2}, 2)).outcome.orders)
    EXPECT_EQ(order.status, Status::converged);
}

struct ParallelAnswer : testing::Test {
  void SetUp() override {
    if (size_of(MPI_COMM_WORLD) == 1) GTEST_SKIP() << "it compares several ranks with one";
  }
  static void expect_that_of_one_rank(const FlowCase& flow) {
    const Solved alone(flow);
    Solved(flow, MPI_COMM_WORLD).expect_same_as(alone, 1e-8);
  }
};

TEST_F(ParallelAnswer, IsThatOfOneRankAcrossABowShock) {
  expect_that_of_one_rank(blunt_body({6, 8}, 1));
}

TEST_F(ParallelAnswer, IsThatOfOneRankOnTurnedHexahedra) {
  FlowCase flow = wavy_box(Geometry::solid, EquationSet::navier_stokes, 1);
  flow.set_type("bottom", "isothermal-wall");
  expect_that_of_one_rank(flow);
}

TEST_F(ParallelAnswer, IsThatOfOneRankWhenRanksAreEmpty) {
  FlowCase flow = wavy_box(Geometry::plane, EquationSet::navier_stokes, 2);
  flow.mesh = make_mesh("box", {1, 1});
  flow.set_type("bottom", "adiabatic-wall");
  flow.settings.shock.method = ShockMethod::automatic;
  for (const Preconditioner preconditioner : every<Preconditioner>()) {
    if (preconditioner == Preconditioner::ilu && !has_ifpack()) continue;
    SCOPED_TRACE(name_of(preconditioner));
    flow.settings.linear.preconditioner = preconditioner;
    expect_that_of_one_rank(flow);
  }
}

TEST_F(ParallelAnswer, IsThatOfOneRankOnTwoPeriodicCells) {
  FlowCase flow = channel({2, 1}, 2);
  flow.settings.shock.method = ShockMethod::automatic;
  // An open top fixes the mass, and its pressure makes the two cells differ.
  flow.set_type("top", "far-field");
  flow.boundary("top").state.pressure = Expression("861 + 50 * sin(2 * pi * x)");
  expect_that_of_one_rank(flow);
}

}  // namespace
}  // namespace bowshock::test
