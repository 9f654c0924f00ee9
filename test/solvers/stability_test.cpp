#include <gmock/gmock.h>

#include "core/analysis/integrals.hpp"
#include "physics/flow_state.hpp"
#include "solvers/simulation.hpp"
#include "test/support/choices.hpp"
#include "test/support/flow_case.hpp"
#include "test/support/meshes.hpp"

// Small disturbances must not grow in time.

namespace bowshock::test {
namespace {

struct Marched {
  MeshPart part;
  Simulation simulation;
  Outcome outcome = simulation.solve();

  explicit Marched(const FlowCase& flow)
      : part(flow.part(MPI_COMM_SELF)), simulation(flow.settings, part, MPI_COMM_SELF) {
    EXPECT_EQ(outcome.status, Status::converged) << outcome.reason;
  }

  /// The L2 norm of its departure from the stream's, over the plane.
  double pressure_error(const Settings& settings) {
    const Solution solution = simulation.solution();
    return VolumeIntegrals{part.mesh, solution, MPI_COMM_SELF}
        .norms([&](const Point&, const Values& values) {
          return flow_state(settings.gas, values).pressure / settings.freestream.pressure - 1.0;
        })
        .l2;
  }
};

FlowCase in_time(Mesh mesh, double mach, int order, double crossings) {
  FlowCase flow(std::move(mesh), EquationSet::euler, air_stream(1.0, mach), order);
  SolverSettings& solver = flow.settings.solver;
  solver.mode = SolverMode::unsteady;
  solver.integrator = Integrator::ssp_rk3;
  solver.end_time = crossings / sound_speed(flow.settings.gas, flow.settings.freestream);
  solver.max_iterations = 100000;
  flow.set_type("left", "periodic");
  flow.set_type("right", "periodic");
  return flow;
}

TEST(Stability, HoldsOnTheAxisWithEveryPointSetAndCorrection) {
  for (const PointSet points : every<PointSet>()) {
    for (const Correction correction : {Correction::dg, Correction::sd, Correction::g2}) {
      // The case file warns of equidistant points beyond that.
      for (int order = 1; order <= (points == PointSet::equidistant ? 3 : 4); ++order) {
        FlowCase flow = in_time(make_mesh("box", {1, 3}, 1), 0.3, order, 4.0);
        flow.settings.physics.axisymmetric = true;
        flow.settings.scheme.points = flow.settings.scheme.flux_points = points;
        flow.settings.scheme.correction = correction;
        flow.settings.initial.pressure = Expression("86115 * (1 + 1e-6 * sin(40 * y + 6 * x))");
        flow.set_type("bottom", "axis");
        EXPECT_LT(Marched(flow).pressure_error(flow.settings), 1e-6)
            << name_of(points) << ", " << name_of(correction) << ", P" << order;
      }
    }
  }
}

TEST(Stability, IsKeptByCuttingAStepThatIsTooLong) {
  for (const Integrator integrator :
       {Integrator::forward_euler, Integrator::ssp_rk3, Integrator::low_storage_rk4}) {
    FlowCase flow = in_time(make_mesh("box", {4, 1}, 1), 0.5, 2, 1.0);
    flow.settings.initial.pressure = Expression("86115 * (1 + 1e-3 * sin(2 * pi * x))");
    flow.set_type("bottom", "symmetry");
    flow.set_type("top", "symmetry");
    flow.settings.solver.integrator = integrator;
    Marched by_default(flow);
    EXPECT_TRUE(by_default.outcome.warnings.empty());

    flow.settings.solver.time_step = 0.25 * flow.settings.solver.end_time;
    Marched cut(flow);
    EXPECT_THAT(cut.outcome.warnings,
                testing::ElementsAre(testing::Field(&Warning::code, "step-cut")));
    EXPECT_EQ(cut.simulation.solution().values, by_default.simulation.solution().values);
  }
}

// The longest step that is not cut must be stable, where the time scale is at its sharpest.
TEST(Stability, HoldsUpToTheLongestStepThatIsNotCut) {
  for (const auto& [integrator, cfl] :
       {std::pair{Integrator::ssp_rk3, 1.2}, {Integrator::low_storage_rk4, 2.0}}) {
    for (int order = 0; order <= 5; ++order) {
      Mesh mesh = make_mesh("box", {6, 1}, 1);
      for (Point& node : mesh.nodes) node[1] *= 1000.0;
      FlowCase flow = in_time(mesh, 0.5, order, 3.0);
      flow.settings.initial.pressure = Expression("86115 * (1 + 1e-6 * sin(1000 * x^2))");
      flow.set_type("bottom", "symmetry");
      flow.set_type("top", "symmetry");
      flow.settings.solver.integrator = integrator;
      flow.settings.solver.cfl = cfl;
      Marched marched(flow);
      EXPECT_TRUE(marched.outcome.warnings.empty());
      EXPECT_LT(marched.pressure_error(flow.settings), 1e-6 * std::sqrt(1000.0))
          << "P" << order << " at " << cfl;
    }
  }
}

}  // namespace
}  // namespace bowshock::test
