#include <gtest/gtest.h>

#include "core/collective.hpp"
#include "mesh/sides.hpp"
#include "mesh/transform.hpp"
#include "solvers/space/corner_averages.hpp"
#include "solvers/space/gaussian_filter.hpp"
#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

FlowCase wavy_cells(const std::vector<int>& cells, double density, double mach) {
  FlowCase flow(make_mesh("box", cells, 1, 0.5), EquationSet::navier_stokes,
                air_stream(density, mach), 1);
  rotate_elements(flow.mesh, 3);
  return flow;
}

std::vector<Point> corners_of(const Mesh& mesh) {
  std::vector<Point> corners;
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int c = 0; c < mesh.corners_per_element(); ++c)
      corners.push_back(corner_position(mesh, element, c));
  }
  return corners;
}

TEST(ParallelGaussianFilter, DampsACosineAsTheHeatEquationDoes) {
  for (const std::vector<int>& cells : {std::vector{20, 20}, std::vector{10, 8, 8}}) {
    DiscreteFlow flow(wavy_cells(cells, 1.0, 0.3), MPI_COMM_WORLD);
    const std::vector<Point> corners = corners_of(flow.part.mesh);
    constexpr double length = 0.1;
    constexpr double width = 2.5;
    SymmetricTensor lengths;
    lengths.add_outer(length, {1.0, 0.0, 0.0});
    lengths.add_outer(0.5 * length, {0.0, 1.0, 0.0});
    if (cells.size() == 3) lengths.add_outer(length, {0.0, 0.0, 1.0});
    VertexAverage average(flow.space.space());
    GaussianFilter filter(flow.space.space(), average, std::vector(corners.size(), lengths));

    Numbers values;
    for (const Point& corner : corners) values.push_back(2.0 + std::cos(M_PI * corner[0]));
    CornerAverages(flow.space.space(), average)
        .on_device([&](Offset i) -> double& { return values[i]; },
                   [&](const Field& field) { filter(width, field); });
    const double damping = std::exp(-0.5 * square(M_PI * width * length));
    for (std::size_t i = 0; i < corners.size(); ++i)
      ASSERT_NEAR(values[i], 2.0 + damping * std::cos(M_PI * corners[i][0]), 0.015);
  }
}

/// A standing shock at Mach 5 and x = 0.5.
FlowCase standing_shock(const std::vector<int>& cells, int order) {
  FlowCase flow = wavy_cells(cells, 1.0, 5.0);
  const Freestream& stream = flow.settings.freestream;
  const auto across = [](double before, double ratio) {
    return Expression(std::to_string(before) + " * (1 + " + std::to_string(ratio - 1.0) +
                      " / (1 + exp(-60 * (x - 0.5))))");
  };
  flow.settings.initial.density = across(stream.density, 5.0);
  flow.settings.initial.pressure = across(stream.pressure, 29.0);
  flow.settings.initial.velocity[0] = across(stream.velocity[0], 0.2);
  flow.settings.shock.method = ShockMethod::automatic;
  flow.settings.scheme.order = order;
  return flow;
}

TEST(ParallelBand, FollowsTheDistanceFromTheShockAndNotTheCells) {
  DiscreteFlow flow(standing_shock({30, 30}, 2), MPI_COMM_WORLD);
  ASSERT_TRUE(flow.space.place_band(flow.field_of(flow.state)));
  const Grid& grid = flow.space.grid();
  const Numbers depths = to_host(Field(
      const_cast<double*>(grid.corner_lengths) + CornerComponent{2}.depth() * grid.corner_count(),
      grid.corner_count()));
  const std::vector<Point> corners = corners_of(flow.part.mesh);
  for (int i = 0; i < static_cast<int>(corners.size()); ++i) {
    const double depth = depths[flow.shape.tiled(i / 4, 4, i % 4)] - band_edge;
    const double cells_away = 30.0 * std::abs(corners[i][0] - 0.5);
    EXPECT_TRUE(cells_away > 2.0 || depth > 1.0) << cells_away << " " << depth;
    EXPECT_TRUE(cells_away > 6.0 || depth > 0.0) << cells_away << " " << depth;
    EXPECT_TRUE(cells_away < 12.0 || depth < 0.0) << cells_away << " " << depth;
  }
}

TEST(ParallelBand, ProductIsExactAndBlocksHoldOnlyTheSensorFixed) {
  for (const Geometry geometry : {Geometry::plane, Geometry::axisymmetric, Geometry::solid}) {
    FlowCase given =
        standing_shock(geometry == Geometry::solid ? std::vector{6, 2, 2} : std::vector{8, 3}, 2);
    given.settings.physics.axisymmetric = geometry == Geometry::axisymmetric;
    given.set_type("bottom", "symmetry");
    DiscreteFlow flow(given);
    flow.roughen(0.002);
    const Numbers without = flow.residual(flow.state);
    flow.space.place_band(flow.field_of(flow.state));
    EXPECT_GT(mismatch(flow.residual(flow.state), without), 1e-2);

    const Numbers direction = flow.noise(1);
    const Numbers expected = flow.central_difference(direction);
    flow.linearize();
    EXPECT_LT(mismatch(flow.product(direction), expected), 1e-6);
    // The blocks hold the sensor fixed.
    flow.space.shock_capturing()->hold(flow.field_of(flow.state), 1.0);
    flow.linearize();
    EXPECT_LT(mismatch(flow.assembled_product(direction), flow.product(direction)), 1e-4);
  }
}

}  // namespace
}  // namespace bowshock::test
