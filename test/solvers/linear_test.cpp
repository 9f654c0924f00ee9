#include <gtest/gtest.h>

#include "core/collective.hpp"
#include "mesh/transform.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "solvers/linear/coarse/coarse_correction.hpp"
#include "solvers/linear/ifpack_ilu.hpp"
#include "solvers/linear/newton_system.hpp"
#include "test/support/choices.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

// Where no three cells all touch each other, ILU(0) changes only the diagonal blocks.
TEST(ParallelIlu, OursEqualsIfpack2s) {
  if (!has_ifpack()) GTEST_SKIP() << "this build has no Ifpack2";
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    const int order = geometry == Geometry::solid ? 1 : 2;
    DiscreteFlow flow(wavy_box(geometry, EquationSet::navier_stokes, order), MPI_COMM_WORLD);
    flow.roughen();
    flow.linearize(1.0);
    const DeviceGrid& space = flow.space.space();
    BlockFactorization ours(space, Couplings::within_rank, false, Factorization::automatic);
    EXPECT_LT(mismatch(flow.solve(ours, flow.noise(1)),
                       flow.solve(*make_ifpack_ilu(space), flow.noise(1))),
              1e-4);
  }
}

// The ILU of two cells is exact, and a rank that holds one of them sees both.
TEST(ParallelOverlap, InvertsTheJacobianWhereItCoversTheMesh) {
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    for (const int order : {0, 1, 2}) {
      FlowCase given = wavy_box(geometry, EquationSet::navier_stokes, order);
      given.mesh =
          make_mesh("box", geometry == Geometry::solid ? std::vector{2, 1, 1} : std::vector{2, 1});
      // Thin cells would make a line, which stays on one rank.
      for (Point& node : given.mesh.nodes) node[0] *= 2.0;
      rotate_elements(given.mesh, 3);
      DiscreteFlow flow(given, MPI_COMM_WORLD);
      if (size_of(MPI_COMM_WORLD) > 1) {
        ASSERT_EQ(global_max(flow.shape.elements, MPI_COMM_WORLD), 1);
      }
      flow.roughen();
      flow.linearize(1.0);
      BlockFactorization factors(flow.space.space(), Couplings::all, false,
                                 Factorization::automatic);
      const Numbers expected = flow.noise(1);
      EXPECT_LT(mismatch(flow.solve(factors, flow.product(expected)), expected), 1e-3)
          << "P" << order;
    }
  }
}

TEST(ParallelOverlap, BringsTheSolveNearerToThatOfOneRank) {
  if (size_of(MPI_COMM_WORLD) == 1) GTEST_SKIP() << "one rank has nothing to overlap";
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    DiscreteFlow flow(wavy_box(geometry, EquationSet::navier_stokes, 1), MPI_COMM_WORLD);
    flow.roughen();
    flow.linearize(5.0);
    const Numbers expected = flow.noise(1);
    const auto error_with = [&](Couplings couplings) {
      BlockFactorization factors(flow.space.space(), couplings, true, Factorization::automatic);
      return flow.space.norm(
          flow.field_of(add(flow.solve(factors, flow.product(expected)), -1.0, expected)));
    };
    const double apart = error_with(Couplings::within_rank);
    EXPECT_LT(error_with(Couplings::all), 0.5 * apart);
  }
}

struct NoSmoother final : ApproximateInverse {
  Offset size;

  explicit NoSmoother(Offset field_size) : size(field_size) {}
  void update(const Linearization& /*state*/) override {}
  void apply(const double* /*right_side*/, double* solution) override {
    fill(Field(solution, size), 0.0);
  }
};

// A Galerkin projection returns whatever lies in its space, as a uniform change of the traced
// variables does.
TEST(ParallelCoarseCorrection, RecoversAUniformChangeByItself) {
  for (const Geometry geometry : {Geometry::plane, Geometry::axisymmetric, Geometry::solid}) {
    for (const EquationSet equations :
         {EquationSet::navier_stokes, EquationSet::euler, EquationSet::advection_diffusion}) {
      for (const int order : {0, 1, 2}) {
        SCOPED_TRACE(testing::Message() << int(equations) << " at P" << order);
        DiscreteFlow flow(wavy_box(geometry, equations, order), MPI_COMM_WORLD);
        flow.roughen();
        flow.linearize(1.0);
        Numbers change(flow.state.size());
        for (std::size_t i = 0; i < change.size(); ++i)
          change[i] = 1.0 + double(i % flow.shape.variables);
        change = flow.conserved_change(change);
        NoSmoother none(flow.shape.field_size());
        CoarseCorrection coarse(flow.space.space(), none, false);
        EXPECT_LT(mismatch(flow.solve(coarse, flow.product(change)), change), 1e-3);
      }
    }
  }
}

TEST(ParallelCoarseCorrection, LeavesTheSmootherWhatItsGuessLeavesOfTheRightSide) {
  struct Listener final : ApproximateInverse {
    Field guess;
    Field remainder;

    void update(const Linearization& /*state*/) override {}
    void apply(const double* /*right_side*/, double* /*solution*/) override { FAIL(); }
    void improve(const double* left, const Field& given, double* /*solution*/) override {
      guess = given;
      remainder = Field(const_cast<double*>(left), given.size());
    }
  };
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    for (const auto& [order, compact] : {std::pair{0, false}, {1, true}, {2, false}, {2, true}}) {
      DiscreteFlow flow(wavy_box(geometry, EquationSet::navier_stokes, order), MPI_COMM_WORLD);
      flow.roughen();
      flow.linearize(1.0);
      Listener smoother;
      CoarseCorrection coarse(flow.space.space(), smoother, compact);
      const Numbers right_side = flow.noise(1);
      flow.solve(coarse, right_side);
      const Numbers taken = add(right_side, -1.0, flow.values_of(smoother.remainder));
      EXPECT_LT(mismatch(taken, flow.product(flow.values_of(smoother.guess))),
                compact ? 2e-3 : 1e-4)
          << "P" << order;
    }
  }
}

TEST(ParallelNewtonSystem, FindsAKnownSolutionWithEveryPreconditioner) {
  for (const Preconditioner preconditioner : every<Preconditioner>()) {
    if (preconditioner == Preconditioner::ilu && !has_ifpack()) continue;
    FlowCase given = wavy_box(Geometry::plane, EquationSet::navier_stokes, 2);
    given.settings.linear.preconditioner = preconditioner;
    DiscreteFlow flow(given, MPI_COMM_WORLD);
    flow.roughen();
    NewtonSystem system(flow.space,
                        plan_linear_solver(flow.space.problem(), flow.settings, 2, HUGE_VAL));
    fill(system.inverse_steps(), 2.0);
    flow.linearize(2.0);
    const Numbers expected = flow.noise(1);
    const Field right_side = flow.space.make_field("right_side");
    const Field solution = flow.space.make_field("solution");
    flow.space.apply(flow.field_of(expected).data(), system.inverse_steps().data(),
                     right_side.data());
    EXPECT_LE(system.solve(right_side, solution, 1e-10).reduction, 1e-10);
    // The last step is through the preconditioner, and so in single precision.
    EXPECT_LT(mismatch(flow.values_of(solution), expected), 2e-5) << name_of(preconditioner);
  }
}

}  // namespace
}  // namespace bowshock::test
