#include <gtest/gtest.h>

#include "kernels/state/field_algebra.hpp"
#include "kernels/tiled_array.hpp"
#include "test/support/discrete_flow.hpp"

namespace bowshock::test {
namespace {

struct Bounds : testing::Test {
  // The child only computes, so it needs no MPI of its own.
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "fast"); }
};

TEST_F(Bounds, StopAResidualWhoseResultIsOneEntryShort) {
  DiscreteFlow flow(wavy_box(Geometry::plane, EquationSet::navier_stokes, 2));
  const Field state = flow.field_of(flow.state);
  const Field result("bowshock::test", state.size() - 1);
  EXPECT_DEATH(flow.space.residual(state, ResidualForm::rate, result), "AddressSanitizer");
}

TEST_F(Bounds, StopATeamThatOverrunsItsScratch) {
  const auto write_at = [](int place) {
    launch_teams("bowshock::test", {0, 1}, 10, 1,
                 [=](const Team&, int, double* scratch) { scratch[place] = 1.0; });
  };
  write_at(9);
  EXPECT_DEATH(write_at(10), "AddressSanitizer");
  EXPECT_DEATH(write_at(-1), "AddressSanitizer");
}

TEST_F(Bounds, StopAnIndexThatStraysIntoItsNeighbours) {
  const Field field("bowshock::test", 2 * 3 * 4 * DefaultMapping::lanes);
  const TiledArray<DefaultMapping, 3> array{field.data(), 2, 4};
  EXPECT_EQ(*array.at(1, 2, 3, 0), 0.0);
  EXPECT_DEATH((void)array.at(0, 0, 4, 0), "the index 4 is not among 4");
}

}  // namespace
}  // namespace bowshock::test
