#pragma once

#include "kernels/device.hpp"

// Device memory that the launchers keep from one launch to the next.

namespace bowshock::backend {

/// How many teams share out `tiles` whose scratch is too large for shared memory.
int roaming_teams(int tiles, Offset scratch_doubles);

/// Room for their scratch. It only ever grows.
double* global_scratch(Offset doubles);

/// For how many of `count` items at a time one launch may leave `doubles` each to the next.
int handed_over_at_once(int count, Offset doubles);

/// Room for that, apart from the teams' scratch. It only ever grows.
double* handover(Offset doubles);

/// A counter on the device from which teams draw their places in a launch.
struct Tickets {
  unsigned* counter = nullptr;
  /// What it shows when the launch begins.
  unsigned first = 0;
};

Tickets reserve_tickets(int count);
/// Another such counter, for `count` teams of one launch to announce themselves on.
Tickets reserve_arrivals(int count);

/// Room for what a reduction hands to the host.
const PinnedArray& results(std::size_t count);

void free_workspace();

}  // namespace bowshock::backend
