#include "physics/channel_theory.hpp"

#include <algorithm>
#include <cmath>

namespace bowshock {
namespace {

double heating(const GasSettings& gas, double mach) {
  return 1.0 + 0.5 * (gas.gamma - 1.0) * mach * mach;
}

/// An isentropic stretch of a channel.
struct Stretch {
  Freestream reservoir;
  double sonic_area;
  bool is_supersonic;

  [[nodiscard]] Freestream at(const GasSettings& gas, double area) const {
    return expanded(gas, reservoir, mach_at_area_ratio(gas, area / sonic_area, is_supersonic));
  }

  [[nodiscard]] Stretch behind_shock_at(const GasSettings& gas, double area) const {
    const double kept = shock_recovery(gas, mach_at_area_ratio(gas, area / sonic_area, true));
    return {{kept * reservoir.density, kept * reservoir.pressure}, sonic_area / kept, false};
  }
};

}  // namespace

double area_ratio(const GasSettings& gas, double mach) {
  const double exponent = 0.5 * (gas.gamma + 1.0) / (gas.gamma - 1.0);
  return std::pow(heating(gas, mach) / heating(gas, 1.0), exponent) / mach;
}

double mach_at_area_ratio(const GasSettings& gas, double ratio, bool is_supersonic) {
  double near = 1.0;
  double far = is_supersonic ? 1e3 : 1e-9;
  for (int halving = 0; halving < 50; ++halving) {
    const double middle = std::sqrt(near * far);
    (area_ratio(gas, middle) < ratio ? near : far) = middle;
  }
  return near;
}

double shock_recovery(const GasSettings& gas, double mach) {
  const double gamma = gas.gamma;
  const double squeeze = 0.5 * (gamma + 1.0) * mach * mach / heating(gas, mach);
  const double jump = 1.0 + 2.0 * gamma / (gamma + 1.0) * (mach * mach - 1.0);
  return std::pow(squeeze, gamma / (gamma - 1.0)) * std::pow(jump, -1.0 / (gamma - 1.0));
}

Freestream expanded(const GasSettings& gas, const Freestream& reservoir, double mach) {
  const double thinning = std::pow(heating(gas, mach), -1.0 / (gas.gamma - 1.0));
  Freestream state{thinning * reservoir.density,
                   thinning * reservoir.pressure / heating(gas, mach)};
  state.velocity[0] = mach * sound_speed(gas, state);
  return state;
}

ChannelFlow flow_through(const GasSettings& gas, const Channel& channel) {
  const std::vector<double>& areas = channel.areas;
  std::size_t throat = 0;
  double sonic_area = 0.0;
  if (channel.inlet_mach) {
    sonic_area = areas.front() / area_ratio(gas, *channel.inlet_mach);
  } else {
    throat = std::min_element(areas.begin(), areas.end()) - areas.begin();
    sonic_area = areas[throat];
  }
  Stretch first{channel.reservoir, sonic_area, false};
  const Stretch fast{channel.reservoir, sonic_area, true};
  ChannelFlow flow;
  if (!channel.inlet_mach && first.at(gas, areas.back()).pressure < channel.back_pressure) {
    const double cooling =
        std::pow(channel.back_pressure / channel.reservoir.pressure, (gas.gamma - 1.0) / gas.gamma);
    const double mach = std::sqrt(std::max(2.0 * (1.0 / cooling - 1.0) / (gas.gamma - 1.0), 0.0));
    first.sonic_area = areas.back() / area_ratio(gas, mach);
    throat = areas.size();
  }

  // A shock is stable only where the channel widens, so the search runs up from the outlet.
  Stretch last = fast;
  for (std::size_t k = areas.size(); k-- > throat;) {
    const Stretch behind = fast.behind_shock_at(gas, areas[k]);
    if (behind.at(gas, areas.back()).pressure > channel.back_pressure) break;
    last = behind;
    flow.shock = k;
  }
  for (std::size_t k = 0; k < areas.size(); ++k) {
    const Stretch& own = k < throat ? first : (k < flow.shock.value_or(areas.size()) ? fast : last);
    flow.states.push_back(own.at(gas, areas[k]));
  }
  return flow;
}

}  // namespace bowshock
