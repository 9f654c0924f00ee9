#pragma once

#include <optional>
#include <vector>

#include "physics/flow_state.hpp"

// Quasi-one-dimensional flow of a perfect gas (NACA Report 1135).

namespace bowshock {

/// The area of a stream tube at this Mach number over that at which it is sonic.
double area_ratio(const GasSettings& gas, double mach);
/// The inverse, on one branch; one for a ratio below one.
double mach_at_area_ratio(const GasSettings& gas, double ratio, bool is_supersonic);
/// The total pressure behind a normal shock over that ahead of it.
double shock_recovery(const GasSettings& gas, double mach);
/// Gas that has expanded along x from rest in `reservoir`.
Freestream expanded(const GasSettings& gas, const Freestream& reservoir, double mach);

struct Channel {
  /// From the inlet to the outlet.
  std::vector<double> areas;
  /// The inflow, brought to rest.
  Freestream reservoir;
  /// Absent if the inlet is subsonic.
  std::optional<double> inlet_mach;
  double back_pressure = 0.0;
};

struct ChannelFlow {
  /// At each area, along x.
  std::vector<Freestream> states;
  /// The index of the first area behind the shock, if the back pressure holds one inside.
  std::optional<std::size_t> shock;
};

ChannelFlow flow_through(const GasSettings& gas, const Channel& channel);

}  // namespace bowshock
