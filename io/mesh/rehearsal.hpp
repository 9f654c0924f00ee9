#pragma once

#include <functional>

namespace bowshock {

/// Runs `work` silently in a copy of this process, to learn whether a library that it calls would
/// crash, exit or hang. Returning or throwing within `seconds` counts as survival, and so does a
/// system that has no copy to give. `work` must not use MPI.
bool survives_rehearsal(const std::function<void()>& work, unsigned seconds);

}  // namespace bowshock
