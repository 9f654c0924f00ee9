#include "solvers/time/stable_step.hpp"

#include <gtest/gtest.h>

#include "test/support/discrete_flow.hpp"
#include "test/support/meshes.hpp"

namespace bowshock::test {
namespace {

/// The spectral radius of the rate's Jacobian, by the power method, times the step of CFL number 1.
double stiffness_of(const FlowCase& given) {
  DiscreteFlow flow(given);
  const Field state = flow.field_of(flow.state);
  flow.space.shock_capturing()->refresh(state, 1.0);
  flow.space.place_band(state);
  const Numbers rate = flow.residual(flow.state, ResidualForm::rate);
  constexpr double nudge = 1e-7;
  constexpr int passes = 40;
  Numbers mode = flow.noise(1);
  double growth = 1.0;
  for (int pass = 0; pass < passes; ++pass) {
    mode = add(flow.residual(add(flow.state, nudge / largest(mode), mode), ResidualForm::rate),
               -1.0, rate);
    if (2 * pass >= passes) growth *= std::pow(largest(mode) / nudge, 2.0 / passes);
  }
  return growth / inverse_stable_step(flow.space, state, Integrator::ssp_rk3,
                                      flow.space.make_element_field("scratch"));
}

/// SSP-RK3 is stable to -2.51 along the real axis, and is allowed a CFL number of 1.2.
constexpr double highest_stiffness = 2.51 / 1.2;

FlowCase shocked_box(Geometry geometry, int order) {
  return with_shock(wavy_box(geometry, EquationSet::euler, order, 3.0));
}

TEST(StableStep, IsSharpWhereArtificialViscosityFillsTheMesh) {
  for (const double gamma : {1.4, 3.0}) {
    for (int order = 0; order <= 4; ++order) {
      FlowCase flow = shocked_box(Geometry::plane, order);
      flow.mesh = make_mesh("box", {4, 4});
      flow.settings.gas.gamma = gamma;
      flow.settings.shock.scale = 30.0;
      flow.settings.initial.pressure = Expression("0.4 * 10^(3 * x)");
      flow.settings.initial.density = Expression("5e-6 * 10^(3 * x)");
      flow.settings.initial.velocity[0] = Expression("1000 * (0.5 - x)");
      const double stiffness = stiffness_of(flow);
      EXPECT_LT(stiffness, highest_stiffness) << "P" << order << ", gamma " << gamma;
      EXPECT_GT(stiffness, 0.5 * highest_stiffness) << "P" << order << ", gamma " << gamma;
    }
  }
}

TEST(StableStep, HoldsAtAShockOnSkewedAndThinCells) {
  for (const Geometry geometry : {Geometry::plane, Geometry::axisymmetric, Geometry::solid}) {
    for (int order = 1; order <= (geometry == Geometry::solid ? 1 : 3); ++order) {
      for (const auto& [shear, height] : {std::pair{2.0, 1.0}, {0.0, 0.05}}) {
        FlowCase flow = shocked_box(geometry, order);
        for (Point& node : flow.mesh.nodes)
          node = {node[0] + shear * (node[1] - 0.5), height * node[1], node[2]};
        EXPECT_LT(stiffness_of(flow), highest_stiffness)
            << "geometry " << int(geometry) << ", P" << order << ", shear " << shear;
      }
    }
  }
}

}  // namespace
}  // namespace bowshock::test
