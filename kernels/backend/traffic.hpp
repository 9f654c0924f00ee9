#pragma once

#include <cstddef>
#include <set>
#include <string>

namespace bowshock {

/// What the host has asked of the device: all that a GPU pays for besides its arithmetic.
struct Traffic {
  long launches = 0;
  long waits = 0;
  long allocations = 0;
  /// Between host and device, in either direction.
  std::size_t bytes = 0;
  std::size_t largest_transfer = 0;
  /// Gathers the kernels' labels, unless it is null.
  std::set<std::string>* labels = nullptr;

  void count_launch(const std::string& label) {
    ++launches;
    if (labels != nullptr) labels->insert(label);
  }
};

/// The process's running totals, which anyone may reset.
Traffic& traffic();

}  // namespace bowshock
