#include "kernels/backend/traffic.hpp"

#include <algorithm>

#include "kernels/device.hpp"

namespace bowshock {

Traffic& traffic() {
  static Traffic totals;
  return totals;
}

void backend::count_transfer(std::size_t bytes) {
  traffic().bytes += bytes;
  traffic().largest_transfer = std::max(traffic().largest_transfer, bytes);
}

}  // namespace bowshock
