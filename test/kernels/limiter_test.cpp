#include <gtest/gtest.h>

#include <algorithm>

#include "core/analysis/integrals.hpp"
#include "kernels/state/admissibility.hpp"
#include "physics/flow_state.hpp"
#include "test/support/discrete_flow.hpp"

namespace bowshock::test {
namespace {

struct Limiter : testing::TestWithParam<Geometry> {
  DiscreteFlow flow{wavy_box(GetParam(), EquationSet::euler, 3, 3.0)};
  Field faults = flow.space.make_element_field("faults");

  Field limited() {
    Field field = flow.field_of(flow.state);
    limit_to_positive(flow.space.grid(), 1e-3, field.data(), faults.data());
    return field;
  }

  /// Of density and pressure, at the solution points and the flux points.
  [[nodiscard]] double lowest(const Solution& solution) const {
    const std::vector<double> inner = flow.space.space().line.solution_coordinates();
    double low = HUGE_VAL;
    for (int direction = -1; direction < flow.shape.dim; ++direction) {
      std::array<std::vector<double>, 3> grid{inner, inner, inner};
      if (direction >= 0) grid[direction] = {-1.0, 1.0};
      const Sampler sampler(flow.part.mesh, solution, grid);
      for (int element = 0; element < flow.shape.elements; ++element) {
        for (const Sample& sample : sampler(element)) {
          const FlowState gas = flow_state(flow.settings.gas, sample.values);
          low = std::min({low, gas.density, gas.pressure});
        }
      }
    }
    return low;
  }

  [[nodiscard]] double total(const Solution& solution, int variable) const {
    return VolumeIntegrals{flow.part.mesh, solution, MPI_COMM_SELF,
                           flow.settings.physics.axisymmetric}
        .of([&](const Point&, const Values& values) { return values[variable]; });
  }
};

INSTANTIATE_TEST_SUITE_P(Geometries, Limiter,
                         testing::Values(Geometry::plane, Geometry::axisymmetric, Geometry::solid));

TEST_P(Limiter, RestoresPositivityAndConserves) {
  flow.roughen(0.3);
  flow.state[0] = -0.2;
  const Solution before = export_solution(flow.space.space(), flow.field_of(flow.state));
  ASSERT_LT(lowest(before), 0.0);
  const Field field = limited();
  const Solution after = export_solution(flow.space.space(), field);
  EXPECT_GT(lowest(after), 0.0);
  EXPECT_EQ(largest(to_host(faults)), 0.0);
  for (int variable = 0; variable < flow.shape.variables; ++variable) {
    EXPECT_NEAR(total(after, variable) / total(before, variable), 1.0, 1e-13);
  }
  EXPECT_GT(mismatch(flow.values_of(field), flow.values_of(flow.field_of(flow.state))), 0.1);
}

TEST_P(Limiter, LeavesASoundGasAloneAndReportsHopelessElements) {
  flow.roughen(0.005);
  EXPECT_EQ(flow.values_of(limited()), flow.state);

  const int size = flow.shape.element_unknowns();
  flow.state[2 * size] = -1e4;
  flow.state[6 * size - 1] = -1e4;
  flow.state[9 * size + 1] = std::nan("");
  limited();
  Numbers expected(faults.size());
  expected[2] = expected[5] = expected[9] = 1.0;
  EXPECT_EQ(to_host(faults), expected);
}

}  // namespace
}  // namespace bowshock::test
