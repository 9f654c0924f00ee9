#include "physics/channel_theory.hpp"

#include <gmock/gmock.h>

namespace bowshock {
namespace {

const GasSettings air;

TEST(ChannelTheory, AgreesWithTheTablesOfNaca1135) {
  EXPECT_NEAR(area_ratio(air, 2.0), 1.6875, 1e-4);
  EXPECT_NEAR(mach_at_area_ratio(air, 25.0, true), 5.0, 1e-6);
  EXPECT_NEAR(mach_at_area_ratio(air, 1.3398, false), 0.5, 1e-4);
  EXPECT_NEAR(shock_recovery(air, 3.0), 0.3283, 1e-4);
  EXPECT_NEAR(expanded(air, {1.0, 1.0, {}}, 2.0).pressure, 0.1278, 1e-4);
}

TEST(ChannelTheory, KeepsTheMassFlowAndMovesTheShockUpstreamAsTheBackPressureRises) {
  Channel channel{{}, {1.0, 1e5, {}}, std::nullopt};
  for (int i = -40; i <= 80; ++i) channel.areas.push_back(1.0 + i * i / 3200.0);
  std::size_t place = channel.areas.size();
  for (const double back : {0.45e5, 0.6e5, 0.8e5}) {
    channel.back_pressure = back;
    const ChannelFlow flow = flow_through(air, channel);
    EXPECT_LT(flow.shock.value_or(place), place);
    place = flow.shock.value_or(0);
    EXPECT_NEAR(flow.states.back().pressure, back, 0.02 * back);
    for (std::size_t i = 0; i < flow.states.size(); ++i) {
      const Freestream& gas = flow.states[i];
      EXPECT_NEAR(gas.density * gas.velocity[0] * channel.areas[i] / std::sqrt(1e5), 0.6847, 1e-3);
    }
  }
  channel.back_pressure = 0.99e5;
  EXPECT_LT(flow_state(air, flow_through(air, channel).states[40]).mach, 0.5);
}

}  // namespace
}  // namespace bowshock
