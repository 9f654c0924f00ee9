#include <gtest/gtest.h>

#include "core/mesh/transform.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

/// The geometry, the equations, the factorisation, and whether the factors are kept in 16 bits.
struct BlockSolve : testing::TestWithParam<std::tuple<Geometry, EquationSet, Factorization, bool>> {
  bool solid = std::get<0>(GetParam()) == Geometry::solid;
  bool compact = std::get<3>(GetParam());
  double tolerance = compact ? 5e-3 : 1e-4;

  /// `lines` stacks of five thin cells.
  [[nodiscard]] FlowCase stacks(int lines) const {
    FlowCase flow = wavy_box(std::get<0>(GetParam()), std::get<1>(GetParam()), solid ? 1 : 2);
    flow.mesh = make_mesh("box", solid ? std::vector{lines, 5, 1} : std::vector{lines, 5});
    bend(flow.mesh);
    for (Point& node : flow.mesh.nodes) node[1] *= 0.1;
    rotate_elements(flow.mesh, 3);
    flow.set_type("bottom", BoundaryType::isothermal_wall);
    return flow;
  }

  /// Solves with the factors for the vector that `matrix` made of a random one.
  template <class Matrix>
  double error_of(DiscreteFlow& flow, Couplings couplings, const Matrix& matrix) const {
    flow.roughen();
    flow.linearize(200.0);
    BlockFactorization factors(flow.space.space(), couplings, compact, std::get<2>(GetParam()));
    const Numbers expected = flow.noise(1);
    return mismatch(flow.solve(factors, matrix(expected)), expected);
  }
};

INSTANTIATE_TEST_SUITE_P(
    Factors, BlockSolve,
    testing::Combine(testing::Values(Geometry::plane, Geometry::solid),
                     testing::Values(EquationSet::navier_stokes, EquationSet::euler,
                                     EquationSet::advection_diffusion),
                     testing::Values(Factorization::pivoted, Factorization::kokkos_kernels),
                     testing::Bool()));

TEST_P(BlockSolve, InvertsTheBlocksAndTheLines) {
  for (const Couplings couplings : {Couplings::none, Couplings::along_lines}) {
    DiscreteFlow flow(stacks(2));
    ASSERT_EQ(flow.part.line_offsets, std::vector({0, 5, 10}));
    EXPECT_LT(error_of(flow, couplings,
                       [&](const Numbers& x) { return flow.assembled_product(x, couplings); }),
              tolerance);
  }
}

TEST_P(BlockSolve, InvertsTheWholeJacobianOfASingleLine) {
  for (const Couplings couplings : {Couplings::along_lines, Couplings::within_rank}) {
    DiscreteFlow flow(stacks(1));
    EXPECT_LT(error_of(flow, couplings, [&](const Numbers& x) { return flow.product(x); }),
              tolerance);
  }
}

}  // namespace
}  // namespace bowshock::test
