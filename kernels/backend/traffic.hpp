#pragma once

#include <cstddef>

namespace bowshock {

/// What the host has asked of the device: all that a GPU pays for besides its arithmetic.
struct Traffic {
  long launches = 0;
  long waits = 0;
  long allocations = 0;
  /// Between host and device, in either direction.
  std::size_t bytes = 0;
  std::size_t largest_transfer = 0;
};

/// The process's running totals, which anyone may reset.
Traffic& traffic();

}  // namespace bowshock
