#include "driver/rescale.hpp"

#include <gmock/gmock.h>

#include "physics/flow_state.hpp"

namespace bowshock {
namespace {

TEST(Rescaling, TurnsOneStreamIntoTheOtherAndKeepsThePressureCoefficient) {
  Settings from;
  from.freestream = {0.1, 1000.0, {900.0, 0.0, 0.0}};
  Settings to;
  to.gas.gamma = 1.3;
  to.freestream = {0.002, 30.0, {2000.0, 300.0, 0.0}};
  const auto moved = [&](const Freestream& state) {
    return rescaled({0, 4, conserved_values(from.gas, state, 2), {}}, 2, from, to).values;
  };
  EXPECT_THAT(
      moved(from.freestream),
      testing::Pointwise(testing::DoubleNear(1e-9), conserved_values(to.gas, to.freestream, 2)));

  const auto stagnated = [](const Freestream& stream) {
    return stream.pressure + 0.9 * stream.density * dot(stream.velocity, stream.velocity);
  };
  const FlowState nose = flow_state(to.gas, moved({0.6, stagnated(from.freestream), {}}));
  EXPECT_NEAR(nose.pressure, stagnated(to.freestream), 1e-8);
  EXPECT_NEAR(nose.density, 0.012, 1e-15);
  EXPECT_EQ(nose.mach, 0.0);
}

}  // namespace
}  // namespace bowshock
