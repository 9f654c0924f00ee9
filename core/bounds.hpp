#pragma once

#ifdef BOWSHOCK_CHECK_BOUNDS
#include <cstdio>
#include <cstdlib>
#endif

namespace bowshock {

/// Ends the program unless 0 <= index < count, in a build that checks bounds. It does nothing in
/// any other.
constexpr void check_index([[maybe_unused]] long index, [[maybe_unused]] long count) {
#ifdef BOWSHOCK_CHECK_BOUNDS
  if (index >= 0 && index < count) return;
  std::fprintf(stderr, "bounds check: the index %ld is not among %ld\n", index, count);
  std::abort();
#endif
}

}  // namespace bowshock
