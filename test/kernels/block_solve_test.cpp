#include <gtest/gtest.h>

#include "mesh/transform.hpp"
#include "solvers/linear/block_factorization.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

/// The geometry, the equations, the factorisation, and whether the factors are kept in 16 bits.
struct BlockSolve
    : testing::TestWithParam<std::tuple<Geometry, EquationChoice, Factorization, bool>> {
  bool solid = std::get<0>(GetParam()) == Geometry::solid;
  bool compact = std::get<3>(GetParam());
  /// A real gas's pressure answers less to its energy, so rounding counts for more.
  double tolerance =
      std::get<1>(GetParam()).gas.real ? (compact ? 2e-2 : 2e-3) : (compact ? 5e-3 : 1e-4);

  /// `lines` stacks of five thin cells.
  [[nodiscard]] FlowCase stacks(int lines) const {
    FlowCase flow = wavy_box(std::get<0>(GetParam()), std::get<1>(GetParam()), solid ? 1 : 2);
    flow.mesh = make_mesh("box", solid ? std::vector{lines, 5, 1} : std::vector{lines, 5});
    bend(flow.mesh);
    for (Point& node : flow.mesh.nodes) node[1] *= 0.1;
    rotate_elements(flow.mesh, 3);
    flow.set_type("bottom", "isothermal-wall");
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

INSTANTIATE_TEST_SUITE_P(Factors, BlockSolve,
                         testing::Combine(testing::Values(Geometry::plane, Geometry::solid),
                                          testing::ValuesIn(every_equation()),
                                          testing::Values(Factorization::pivoted,
                                                          Factorization::kokkos_kernels),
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

// Blocks of 135, 320 and 625 rows, which a GPU takes in several panels.
TEST(LargeBlocks, AreInvertedAlongALine) {
  for (const auto& [order, compact] : {std::pair{2, true}, {3, true}, {3, false}, {4, false}}) {
    FlowCase given = wavy_box(Geometry::solid, EquationSet::navier_stokes, order);
    given.mesh = make_mesh("box", {1, order == 4 ? 2 : 3, 1});
    bend(given.mesh);
    rotate_elements(given.mesh, 3);
    DiscreteFlow flow(given);
    flow.roughen(0.01);
    flow.linearize(200.0);
    BlockFactorization factors(flow.space.space(), Couplings::within_rank, compact,
                               Factorization::automatic);
    const Numbers expected = flow.noise(1);
    EXPECT_LT(mismatch(flow.solve(factors, flow.product(expected)), expected),
              compact ? 5e-3 : 1e-4)
        << "P" << order;
  }
}

TEST(WeakCouplings, AreDroppedAsViscosityAndThenSoundCeaseToMatter) {
  struct Stream {
    double density;
    double mach;
    /// Halves of the coupling to the cell upstream, and to that downstream.
    std::array<int, 2> kept;
  };
  for (const Geometry geometry : {Geometry::plane, Geometry::solid}) {
    for (const Stream& stream :
         {Stream{5e-7, 0.5, {2, 2}}, Stream{1.0, 0.5, {1, 1}}, Stream{1.0, 3.0, {1, 0}}}) {
      const bool solid = geometry == Geometry::solid;
      DiscreteFlow flow(FlowCase(make_mesh("box", solid ? std::vector{5, 1, 1} : std::vector{5, 1}),
                                 EquationSet::navier_stokes,
                                 air_stream(stream.density, stream.mach, {1.0, 0.0, 0.0}), 2));
      flow.roughen(0.001);
      flow.linearize(20.0);
      BlockFactorization factors(flow.space.space(), Couplings::within_rank, true,
                                 Factorization::automatic);
      const Numbers expected = flow.noise(1);
      EXPECT_LT(mismatch(flow.solve(factors, flow.product(expected)), expected), 5e-3);
      const std::vector<int> widths = to_host(factors.widths());
      for (const int side : {0, 1}) {
        EXPECT_EQ(widths[2 * flow.shape.sides() + side],
                  stream.kept[side] * BlockShape(flow.shape).rank / 2)
            << stream.density << " kg/m^3 at Mach " << stream.mach;
      }
    }
  }
}

TEST(LargeBlocks, ArePivotedUnlessTheCaseSaysNot) {
  for (const int order : {0, 1, 3}) {
    FlowCase given = wavy_box(Geometry::solid, EquationSet::navier_stokes, order);
    given.mesh = make_mesh("box", {1, 1, 1});
    DiscreteFlow flow(given);
    const int size = flow.shape.element_unknowns();
    // Its diagonal is zero, and its large entries lie half the block away.
    Numbers block = random_numbers(size * size + block_padding, order);
    const Numbers expected = flow.noise(1);
    Numbers right_side(size);
    for (int j = 0; j < size; ++j) {
      block[j * size + j] = 0.0;
      block[j * size + (j + size / 2) % size] = size;
      for (int i = 0; i < size; ++i) right_side[i] += block[j * size + i] * expected[j];
    }

    const CouplingPattern pattern(flow.space.space(), Couplings::none);
    for (const Factorization method :
         {Factorization::automatic, Factorization::pivoted, Factorization::kokkos_kernels}) {
      BlockFactorization factors(flow.space.space(), Couplings::none, false, method);
      const auto values =
          to_device("bowshock::test", std::vector<float>(block.begin(), block.end()));
      factors.update_sharing(flow.linearize(), [&](const BlockUse& use) {
        use({pattern.on_device(), {0, 1}, 0, values.data()});
      });
      const Field solution = flow.space.make_field("solution");
      factors.apply(flow.field_of(right_side).data(), solution.data());
      EXPECT_EQ(mismatch(flow.values_of(solution), flow.conserved_change(expected)) < 1e-5,
                method != Factorization::kokkos_kernels)
          << "P" << order;
    }
  }
}

}  // namespace
}  // namespace bowshock::test
