#include <gmock/gmock.h>

#include <algorithm>

#include "core/analysis/integrals.hpp"
#include "kernels/state/admissibility.hpp"
#include "physics/flow_state.hpp"
#include "test/support/discrete_flow.hpp"

namespace bowshock::test {
namespace {

struct Limiter : testing::TestWithParam<std::tuple<Geometry, EquationChoice>> {
  DiscreteFlow flow{wavy_box(std::get<0>(GetParam()), std::get<1>(GetParam()), 3, 3.0)};
  Field faults = flow.space.make_element_field("faults");

  Field limited() {
    Field field = flow.field_of(flow.state);
    limit_to_positive(flow.space.grid(), 1e-3, field.data(), faults.data());
    return field;
  }

  /// Of all traced variables but momentum, at the solution points and the flux points.
  [[nodiscard]] std::vector<double> lowest(Solution solution) const {
    const Shape& shape = flow.shape;
    for (auto element = solution.values.begin(); element != solution.values.end();
         element += shape.element_unknowns()) {
      for (auto point = element; point != element + shape.points(); ++point) {
        if (flow.settings.gas.real) {
          std::vector<double> values;
          for (int v = 0; v < shape.variables; ++v) values.push_back(point[v * shape.points()]);
          point[(shape.dim + 1) * shape.points()] = flow_state(flow.settings.gas, values).pressure;
          continue;
        }
        for (int d = 1; d <= shape.dim; ++d)
          point[(shape.dim + 1) * shape.points()] -=
              0.5 * std::pow(point[d * shape.points()], 2) / point[0];
      }
    }
    const std::vector<double> inner = flow.space.space().line.solution_coordinates();
    std::vector<double> low(shape.variables, HUGE_VAL);
    for (int direction = -1; direction < shape.dim; ++direction) {
      std::array<std::vector<double>, 3> grid{inner, inner, inner};
      if (direction >= 0) grid[direction] = {-1.0, 1.0};
      const Sampler sampler(flow.part.mesh, solution, grid);
      for (int element = 0; element < shape.elements; ++element) {
        for (const Sample& sample : sampler(element)) {
          for (int v = 0; v < shape.variables; ++v) low[v] = std::min(low[v], sample.values[v]);
        }
      }
    }
    low.erase(low.begin() + 1, low.begin() + 1 + shape.dim);
    return low;
  }

  [[nodiscard]] double total(const Solution& solution, int variable) const {
    return VolumeIntegrals{flow.part.mesh, solution, MPI_COMM_SELF,
                           flow.settings.physics.axisymmetric}
        .of([&](const Point&, const Values& values) { return values[variable]; });
  }
};

INSTANTIATE_TEST_SUITE_P(Geometries, Limiter,
                         testing::Combine(testing::Values(Geometry::plane, Geometry::axisymmetric,
                                                          Geometry::solid),
                                          testing::ValuesIn(every_gas(EquationSet::euler))));

TEST_P(Limiter, RestoresPositivityAndConserves) {
  flow.roughen(0.3);
  flow.state[0] = -0.2;
  for (int v = flow.shape.dim + 2; v < flow.shape.variables; ++v)
    flow.state[v * flow.shape.element_unknowns() + v] = -0.5;
  const Solution before = export_solution(flow.space.space(), flow.field_of(flow.state));
  ASSERT_THAT(lowest(before), testing::Each(testing::Lt(0.0)));
  const Field field = limited();
  const Solution after = export_solution(flow.space.space(), field);
  const std::vector<double> low = lowest(after);
  EXPECT_GT(std::min(low[0], low[1]), 0.0);
  // Species may stay 5% of the density below zero, and vibration has no bound.
  const bool reacts = flow.settings.gas.model == "reacting";
  const int unbounded = reacts ? flow.settings.gas.temperatures - 1 : 0;
  EXPECT_THAT(
      std::vector(low.begin(), low.end() - unbounded),
      testing::Each(testing::Gt((reacts ? -0.1 : -1e-14) * flow.settings.freestream.density)));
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
  flow.state[5 * size + flow.shape.dim + 1] = -1e4;
  flow.state[9 * size + 1] = std::nan("");
  limited();
  Numbers expected(faults.size());
  expected[2] = expected[5] = expected[9] = 1.0;
  EXPECT_EQ(to_host(faults), expected);
}

}  // namespace
}  // namespace bowshock::test
