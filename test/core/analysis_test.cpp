#include <gtest/gtest.h>

#include <random>

#include "core/analysis/element_values.hpp"
#include "core/analysis/integrals.hpp"
#include "core/analysis/probes.hpp"
#include "core/collective.hpp"
#include "physics/flow_state.hpp"
#include "test/support/sector.hpp"

namespace bowshock {
namespace {

Values linear_field(const Point& at) { return {1 + 2 * at[0] - 3 * at[1] + 5 * at[2], at[1]}; }

TEST(FlowState, MatchesTheMach17Stream) {
  const GasSettings air;
  const double pressure = 1e-3 * 287.05 * 200;
  const FlowState state = flow_state(air, Values{1e-3, 3.0, 4.0, pressure / 0.4 + 12500});
  EXPECT_NEAR(state.temperature, 200, 1e-9);
  EXPECT_NEAR(state.mach, 17.636, 1e-3);
  EXPECT_NEAR(1e-3 * 5000 / dynamic_viscosity(air, 200), 376350, 20);
}

TEST(FlowState, StaysFiniteWithoutDensityOrPressure) {
  EXPECT_EQ(flow_state({}, Values{0.0, 1.0, 0.0, 1.0}).temperature, 0.0);
  EXPECT_EQ(flow_state({}, Values{1.0, 3.0, 0.0, 1.0}).mach, 0.0);
}

TEST(ElementValues, KeepAGasPositiveWhereItsPolynomialsAreNot) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit(-1.0, 1.0);
  int mended = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const int dim = 2 + trial % 2;
    const int points = power(3, dim);
    Solution solution{2, dim + 2, Values(std::size_t(dim + 2) * points), {}};
    for (int p = 0; p < points; ++p) {
      const double density = std::exp(2.0 * unit(random));
      const double speed = 5.0 * unit(random);
      solution.values[p] = density;
      solution.values[points + p] = density * speed;
      solution.values[(dim + 1) * points + p] = 0.5 * density * speed * speed + 0.1;
    }
    const Point at{unit(random), unit(random), 1.0};
    const Values raw = ElementValues(solution, dim).at(0, at);
    const Values kept = ElementValues(solution, dim, GasSettings()).at(0, at);
    EXPECT_GT(flow_state({}, kept).temperature, 0.0);
    EXPECT_GT(flow_state({}, kept).pressure, 0.0);
    EXPECT_EQ(kept == raw, flow_state({}, raw).pressure > 0.0);
    mended += kept != raw ? 1 : 0;
  }
  EXPECT_GT(mended, 20);
}

TEST(ParallelIntegrals, GiveTheVolumesOfARingAndAShell) {
  const MeshPart part = test::sector(2, 4, 4, MPI_COMM_WORLD);
  const Solution solution = interpolate(part.mesh, 4, 2, linear_field);
  const PointFunction one = [](const Point&, const Values&) { return 1.0; };
  const VolumeIntegrals plane{part.mesh, solution, MPI_COMM_WORLD};
  const VolumeIntegrals revolved{part.mesh, solution, MPI_COMM_WORLD, true};
  EXPECT_NEAR(plane.of(one), 0.75 * M_PI, 1e-7);
  EXPECT_NEAR(revolved.of(one), 14 * M_PI / 3, 1e-6);

  const Norms of_y = plane.error(1, [](const Point& at) { return 2 * at[1]; });
  EXPECT_NEAR(of_y.l1, 7.0 / 3, 1e-6);
  EXPECT_NEAR(of_y.l2, std::sqrt(15 * M_PI / 16), 1e-6);
}

TEST(ParallelIntegrals, SeeEntropyButNotCompression) {
  const MeshPart part = test::sector(3, 2, 4, MPI_COMM_WORLD);
  const Solution solution = interpolate(part.mesh, 1, 5, [](const Point&) {
    return Values{2.0, 2.0, 0.0, 0.0, 1.1 * std::pow(2.0, 1.4) / 0.4 + 1.0};
  });
  const Norms error = VolumeIntegrals{part.mesh, solution, MPI_COMM_WORLD}.entropy_error({}, {});
  EXPECT_NEAR(error.l1, 0.1 * 0.75 * M_PI, 1e-6);
  EXPECT_NEAR(error.l2, 0.1 * std::sqrt(0.75 * M_PI), 1e-6);
}

TEST(ParallelProbes, ReproduceALinearFieldInCurvedElements) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0.001, 0.999);
  for (const int dim : {2, 3}) {
    const MeshPart part = test::sector(dim, 3, 3, MPI_COMM_WORLD);
    std::vector<Point> points;
    for (int i = 0; i < 50; ++i) {
      const double radius = 1 + unit(random);
      const double angle = 0.5 * M_PI * unit(random);
      points.push_back(
          {radius * std::cos(angle), radius * std::sin(angle), dim == 3 ? unit(random) : 0.0});
    }
    const std::vector<Values> values =
        Probes(part, points, MPI_COMM_WORLD)(interpolate(part.mesh, 3, 2, linear_field));
    for (std::size_t p = 0; p < points.size(); ++p) {
      ASSERT_EQ(values[p].size(), 2U);
      EXPECT_NEAR(values[p][0], linear_field(points[p])[0], 1e-10);
    }
  }
}

TEST(ParallelProbes, ReachTheTrueWallButNotBeyond) {
  const MeshPart part = test::sector(2, 4, 2, MPI_COMM_WORLD);
  const Probes probes(part,
                      {{std::cos(0.1), std::sin(0.1), 0},
                       {std::cos(0.3), std::sin(0.3), 0},
                       {0.7, 0.7, 0},
                       {9, 0, 0}},
                      MPI_COMM_WORLD);
  EXPECT_TRUE(probes.is_inside(0));
  EXPECT_TRUE(probes.is_inside(1));
  EXPECT_FALSE(probes.is_inside(2));
  EXPECT_TRUE(probes(interpolate(part.mesh, 0, 2, linear_field))[3].empty());
}

TEST(ParallelProbes, GiveASharedVertexToTheFirstElement) {
  const MeshPart part = test::sector(2, 2, 2, MPI_COMM_WORLD);
  Solution ids{0, 1, {}, {}};
  for (const GlobalIndex id : part.global_ids) ids.values.push_back(10.0 + id);
  const double middle = 1.5 * std::sqrt(0.5);
  EXPECT_EQ(Probes(part, {{middle, middle, 0}}, MPI_COMM_WORLD)(ids)[0], Values{10.0});
}

}  // namespace
}  // namespace bowshock
